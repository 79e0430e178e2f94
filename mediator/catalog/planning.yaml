# What the planner assumes. The sizes of databases are orders of magnitude. Fan-outs
# are those of human genes and reviewed human proteins, which most queries ask about.
# Those of gene_pubmed, gene_omim, gene_protein and UniProt's links are rounded from
# the stand-in's real data, and the others are guesses.
version: 1

planning:
  - {service: ncbi, link_batch: 200, document_batch: 500, page: 10000}
  - {service: uniprot, link_batch: 100, document_batch: 500, page: 500}

  - {source: ncbi_gene, objects: 60000000, hits: {symbol: 300, alias: 300, name: 20000, organism: 80000, taxid: 80000, chromosome: 2500000, type: 18000000}}
  - {source: nuccore, objects: 600000000, hits: {name: 500000, organism: 5000000, gene: 3000}}
  - {source: ncbi_protein, objects: 1200000000, hits: {name: 500000, organism: 2000000, gene: 3000}}
  - {source: pubmed, objects: 40000000, hits: {title: 50000, abstract: 200000, author: 200, journal: 10000, year: 1200000, type: 2000000, doi: 1, mesh: 20000}}
  - {source: pmc, objects: 11000000, hits: {title: 15000, author: 100, journal: 5000, year: 600000}}
  - {source: books, objects: 1000000, hits: {title: 1000, year: 40000}}
  - {source: omim, objects: 10000, hits: {name: 50}}
  - {source: omim_gene, objects: 17000, hits: {name: 50}}
  - {source: medgen, objects: 230000, hits: {name: 300}}
  - {source: clinvar, objects: 3500000, hits: {name: 1000, gene: 1000}}
  - {source: taxonomy, objects: 2700000, hits: {name: 1, common_name: 1, rank: 100000}}
  - {source: ncbi_structure, objects: 240000, hits: {name: 1000, pdb: 1, organism: 70000}}
  - {source: swissprot, objects: 570000, hits: {name: 500, gene: 10, organism: 20000, taxid: 20000, entry_name: 1, keyword: 10000}}
  - {source: trembl, objects: 140000000, hits: {name: 200000, gene: 1000, organism: 180000, taxid: 180000, entry_name: 1, keyword: 2000000}}
  - {source: go, objects: 40000, hits: {name: 200, aspect: 13000}}
  - {source: interpro, objects: 50000}
  - {source: pfam, objects: 25000}
  - {source: pdb, objects: 240000}
  - {source: reactome, objects: 23000}
  - {source: ec, objects: 8000}

  # A reverse is called exact where both directions are read from one table: NCBI's
  # gene2pubmed, mim2gene_medgen and gene2accession, or one line of a UniProt entry.
  - {rule: gene-omim-phenotype, fan_out: 0.4, fan_in: 1.1, exact_reverse: true}
  - {rule: gene-omim-report, fan_out: 0.8, fan_in: 1, exact_reverse: true}
  - {rule: gene-medgen, fan_out: 0.4, fan_in: 1.2, exact_reverse: true}
  - {rule: gene-protein, fan_out: 7, fan_in: 1, exact_reverse: true}
  - {rule: pubmed-gene, fan_out: 2.4, fan_in: 85, exact_reverse: true}
  - {rule: gene-refseq-rna, fan_out: 8, fan_in: 1}
  - {rule: gene-clinvar, fan_out: 200, fan_in: 1.5}
  - {rule: sequence-protein, fan_out: 1, fan_in: 1}
  - {rule: pubmed-references, fan_out: 30, fan_in: 30}
  - {rule: pmc-references, fan_out: 40, fan_in: 15}
  - {rule: pubmed-full-text, fan_out: 0.3, fan_in: 1}
  - {rule: books-gene, fan_out: 3, fan_in: 1}
  - {rule: gene-taxon, fan_out: 1, fan_in: 80000}
  - {rule: protein-taxon, fan_out: 1, fan_in: 2000000}
  - {rule: sequence-taxon, fan_out: 1, fan_in: 5000000}

  # Trust is lower where a link is computed or mined, or claims less.
  - {rule: pubmed-similar, fan_out: 100, trust: 0.3}
  - {rule: pmc-gene, fan_out: 5, fan_in: 200, trust: 0.6}
  - {rule: pmc-protein, trust: 0.6}
  - {rule: pmc-sequence, trust: 0.6}
  - {rule: disease-caused-by, fan_out: 0.6, fan_in: 1, exact_reverse: true}
  - {rule: disease-cause-in-prose, fan_out: 0.001, fan_in: 0.001, exact_reverse: true}
  - {rule: disease-may-be-caused-by, fan_out: 0.04, fan_in: 0.06, trust: 0.7, exact_reverse: true}
  - {rule: disease-susceptibility, fan_out: 0.07, fan_in: 0.1, trust: 0.8, exact_reverse: true}
  - {rule: disease-involvement, fan_out: 0.03, fan_in: 0.05, trust: 0.6, exact_reverse: true}
  - {rule: variant-in-disease, fan_out: 0.6, fan_in: 1, trust: 0.8, exact_reverse: true}

  - {rule: genetic-defects, fan_out: 1, fan_in: 1, exact_reverse: true}
  - {rule: uniprot-gene, fan_out: 1, fan_in: 1, exact_reverse: true}
  - {rule: uniprot-ensembl-gene, fan_out: 1, fan_in: 1}
  - {rule: uniprot-paper, fan_out: 25, fan_in: 3, exact_reverse: true}
  - {rule: uniprot-structure, fan_out: 26, fan_in: 2, exact_reverse: true}
  - {rule: uniprot-pathway, fan_out: 5, fan_in: 50, exact_reverse: true}
  - {rule: uniprot-interaction, fan_out: 11, fan_in: 11}
  - {rule: uniprot-insdc-sequence, fan_out: 10, fan_in: 1}
  - {rule: uniprot-refseq-sequence, fan_out: 5, fan_in: 1}
  - {rule: uniprot-taxon, fan_out: 1, fan_in: 100000}
  - {rule: uniprot-enzyme, fan_out: 0.9, fan_in: 5000}
  - {rule: go-component, fan_out: 7, fan_in: 10000}
  - {rule: go-function, fan_out: 6, fan_in: 10000}
  - {rule: go-process, fan_out: 17, fan_in: 10000}
  - {rule: signature-interpro, fan_out: 7, fan_in: 10000}
  - {rule: signature-pfam, fan_out: 2, fan_in: 10000}
  - {rule: signature-smart, fan_out: 1.2, fan_in: 50000}
  - {rule: signature-prosite, fan_out: 2.6, fan_in: 50000}
  - {rule: signature-prints, fan_out: 1, fan_in: 20000}
  - {rule: signature-ncbifam, fan_out: 0.1, fan_in: 3000}
  - {rule: go-subclass, fan_out: 1.7, fan_in: 1.7, exact_reverse: true}
  - {rule: go-part, fan_out: 0.2, fan_in: 0.2, exact_reverse: true}
