# The ontology graph: what kinds of thing there are, and how they can be linked.
version: 1

classes:
  - {name: gene, about: A gene of any species}
  - {name: sequence, about: A nucleotide sequence}
  - {name: protein, about: A protein sequence}
  - {name: publication, aliases: citation, about: A paper or a chapter of a book}
  - {name: disease, about: A disease or another phenotype}
  - {name: gene_report, about: OMIM's report on a gene}
  - {name: organism, about: A species or another taxon}
  - {name: variant, about: A variation in a human sequence}
  - {name: structure, about: A three-dimensional structure}

link_types:
  - {from: gene, label: encodes, inverse: encoded_by, to: protein, biolink: has_gene_product}
  - {from: gene, label: transcribed_to, to: sequence, biolink: transcribed_to}
  - {from: gene, label: has_variant, to: variant, biolink: has_sequence_variant}
  - {from: gene, label: associated_with, inverse: associated_with, to: disease, biolink: gene_associated_with_condition}
  - {from: gene, label: reported_in, to: gene_report}
  - {from: sequence, label: translated_to, to: protein, biolink: translates_to}
  - {from: protein, label: has_structure, to: structure}
  - from: variant
    label: reported_for
    to: disease
    about: Someone has assessed the variant for the disease, and may have found it benign
  - from: publication
    label: describes
    inverse: described_by
    to: [gene, protein, sequence, disease, variant, structure]
    biolink: mentions
  - {from: publication, label: cites, inverse: cited_by, to: publication}
  - {from: publication, label: similar_to, to: publication, biolink: similar_to}
  - {from: publication, label: has_full_text, inverse: full_text_of, to: publication}
  - {from: [gene, protein, sequence], label: in_taxon, to: organism, biolink: in_taxon}

concatenations:
  deny:
    - first: in_taxon
      then: ^in_taxon
      why: sharing a species relates nothing, and the path would list a whole genome
    - first: has_full_text
      then: full_text_of
      why: this only leads back to the same paper
    - first: full_text_of
      then: has_full_text
      why: this only leads back to the same paper
