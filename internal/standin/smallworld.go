package standin

// SmallWorld returns a new world of a few dozen records around the gene MEFV,
// with records in every database and links under every name.
//
// Made up are the records whose ids have a number from 99000001 up (or, for
// sequences, start with ZZ), and every link to or from one of them. The other
// records and the links among them are real, but leave much out, and their
// titles may be worded differently at NCBI.
//
// UniProt has pyrin (O15553, with the secondary accession Q96PN4), its isoform
// O15553-1, and caspase-1 (P29466). Their sentences are not UniProt's. Made up
// are all residues, the isoform's length and mass, the DI- and VAR_ numbers, and
// the accessions that start with Z, with all that is said of them:
//
//	Z9ZZZ1  unreviewed, human, of gene 4210; interacts with O15553
//	Z9ZZZ2  unreviewed, mouse; has no gene, comment or cross-reference
//	Z9ZZM1  a stub, merged into O15553
//	Z9ZZD1  a stub, demerged to Z9ZZZ1 and Z9ZZZ2
//	Z9ZZX1  a stub, deleted
//	Z9ZZS1  a secondary accession of both Z9ZZZ1 and Z9ZZZ2, without a stub
func SmallWorld() *World {
	w := NewWorld()
	addSmallTaxa(w)
	addSmallGenes(w)
	addSmallSequences(w)
	addSmallDiseases(w)
	addSmallLiterature(w)
	addSmallUniProt(w)
	return w
}

func addSmallTaxa(w *World) {
	w.Add(
		Taxon{ID: "2759", Name: "Eukaryota", Rank: "domain"},
		Taxon{ID: "40674", Name: "Mammalia", CommonName: "mammals", Rank: "class", Division: "mammals", Parent: "2759"},
		Taxon{ID: "9443", Name: "Primates", Rank: "order", Division: "primates", Parent: "40674"},
		Taxon{ID: "9606", Name: "Homo sapiens", CommonName: "human", Rank: "species", Division: "primates", Parent: "9443"},
		Taxon{ID: "10090", Name: "Mus musculus", CommonName: "house mouse", Rank: "species", Division: "rodents", Parent: "40674"},
		Taxon{ID: "668482", Name: "Sinularia polydactyla", Rank: "species", Parent: "2759"},
		Taxon{ID: "668400", MergedInto: "668482"},
	)
}

func addSmallGenes(w *World) {
	const coding = "protein-coding"
	w.Add(
		Gene{
			ID: "4210", Symbol: "MEFV", Name: "MEFV innate immunity regulator, pyrin", Type: coding, TaxID: "9606",
			Aliases: []string{"FMF", "MEF", "PAAND", "TRIM20"}, Chromosomes: []string{"16"}, MapLocation: "16p13.3",
		},
		Gene{ID: "54483", Symbol: "Mefv", Name: "Mediterranean fever", Type: coding, TaxID: "10090", Chromosomes: []string{"16"}},
		Gene{
			ID: "5699", Symbol: "PSMB10", Name: "proteasome 20S subunit beta 10", Type: coding, TaxID: "9606",
			Aliases: []string{"LMP10", "MECL1"}, Chromosomes: []string{"16"}, MapLocation: "16q22.1",
		},
		Gene{
			ID: "8138", Symbol: "MECL1", Name: "Proteosome subunit MECL1", TaxID: "9606",
			Aliases: []string{"LMP10", "PSMB10"}, ReplacedBy: "5699",
		},
		Gene{
			ID: "7157", Symbol: "TP53", Name: "tumor protein p53", Type: coding, TaxID: "9606",
			Aliases: []string{"LFS1", "P53"}, Chromosomes: []string{"17"}, MapLocation: "17p13.1",
		},
		Gene{ID: "6473", Symbol: "SHOX", Name: "short stature homeobox", Type: coding, TaxID: "9606", Chromosomes: []string{"X", "Y"}},
		Gene{
			ID: "3", Symbol: "A2MP1", Name: "alpha-2-macroglobulin pseudogene 1", Type: "pseudo", TaxID: "9606",
			Chromosomes: []string{"12"}, MapLocation: "12p13.31",
		},
		Gene{
			ID: "283120", Symbol: "H19", Name: "H19 imprinted maternally expressed transcript", Type: "ncRNA", TaxID: "9606",
			Chromosomes: []string{"11"}, MapLocation: "11p15.5",
		},
	)
}

func addSmallSequences(w *World) {
	w.Add(
		Protein{ID: "NP_000234.1", Title: "pyrin isoform 1 [Homo sapiens]", TaxID: "9606", Gene: "MEFV", Length: 781},
		Protein{ID: "NP_001185465.2", Title: "pyrin isoform 2 [Homo sapiens]", TaxID: "9606", Gene: "MEFV"},
		Protein{
			ID: "ZZZ00001.1", Title: "made-up protein, partial [Homo sapiens]", TaxID: "9606", Gene: "MEFV",
			SourceDB: "insd", Residues: "MADEVPPEPTIDE",
		},
		Nucleotide{
			ID: "NM_000243.3", Title: "Homo sapiens MEFV innate immunity regulator, pyrin (MEFV), transcript variant 1, mRNA",
			TaxID: "9606", Gene: "MEFV", Biomol: "mRNA",
		},
		Nucleotide{
			ID: "NM_001198536.2", Title: "Homo sapiens MEFV innate immunity regulator, pyrin (MEFV), transcript variant 2, mRNA",
			TaxID: "9606", Gene: "MEFV", Biomol: "mRNA",
		},
		Nucleotide{
			ID: "ZZ000001.1", Title: "Homo sapiens made-up genomic fragment", TaxID: "9606", Gene: "MEFV",
			Biomol: "genomic", SourceDB: "insd", Residues: "ACGTACGTACGTACGTACGTACGT",
		},
		Structure{
			ID: "99300001", PDB: "0ZZZ", Title: "Made-up structure of a pyrin domain",
			Method: "X-Ray Diffraction", Resolution: "1.5", TaxID: "9606",
		},
	)
	w.Link("gene_protein", "4210", "NP_000234.1", "NP_001185465.2", "ZZZ00001.1")
	w.Link("gene_nuccore_refseqrna", "4210", "NM_000243.3", "NM_001198536.2")
	w.Link("gene_nuccore", "4210", "ZZ000001.1")
	w.Link("nuccore_protein", "NM_000243.3", "NP_000234.1")
	w.Link("nuccore_protein", "NM_001198536.2", "NP_001185465.2")
	w.Link("nuccore_protein", "ZZ000001.1", "ZZZ00001.1")
	w.Link("protein_structure", "NP_000234.1", "99300001")
}

func addSmallDiseases(w *World) {
	const disease = "Disease or Syndrome"
	w.Add(
		OMIM{ID: "608107", Prefix: "*", Title: "MEFV INNATE IMMUNITY REGULATOR, PYRIN; MEFV", Locus: "16p13.3"},
		OMIM{ID: "249100", Prefix: "#", Title: "FAMILIAL MEDITERRANEAN FEVER; FMF", Locus: "16p13.3"},
		OMIM{ID: "134610", Prefix: "#", Title: "FAMILIAL MEDITERRANEAN FEVER, AUTOSOMAL DOMINANT", Locus: "16p13.3"},
		OMIM{ID: "608068", Prefix: "#", Title: "PYRIN-ASSOCIATED AUTOINFLAMMATORY DISEASE; PAAND", Locus: "16p13.3"},
		OMIM{ID: "191170", Prefix: "*", Title: "TUMOR PROTEIN p53; TP53", Locus: "17p13.1"},
		OMIM{ID: "151623", Prefix: "#", Title: "LI-FRAUMENI SYNDROME; LFS", Locus: "17p13.1"},
		Concept{ID: "C0031069", Title: "Familial Mediterranean fever", SemanticType: disease},
		Concept{ID: "C1851347", Title: "Familial Mediterranean fever, autosomal dominant", SemanticType: disease},
		Variant{
			ID: "99200001", Title: "Made-up variant of MEFV", Accession: "VCV099200001", Type: "single nucleotide variant",
			Classification: "Pathogenic", ReviewStatus: "criteria provided, single submitter",
		},
		Variant{
			ID: "99200002", Title: "Made-up deletion in TP53", Accession: "VCV099200002", Type: "Deletion",
			Classification: "Benign", ReviewStatus: "no assertion criteria provided",
		},
	)
	w.Link("gene_omim", "4210", "134610", "249100", "608068", "608107")
	w.Link("gene_omim", "7157", "151623", "191170")
	w.Link("gene_medgen_diseases", "4210", "C0031069", "C1851347")
	w.Link("gene_clinvar", "4210", "99200001")
	w.Link("gene_clinvar", "7157", "99200002")
	w.Link("clinvar_medgen", "99200001", "C0031069")
	w.Link("clinvar_omim", "99200001", "249100")
}

func addSmallLiterature(w *World) {
	article := []string{"Journal Article"}
	// Roe and Doe are placeholders, not people.
	roe, doe := Author{Last: "Roe", Fore: "Richard", Initials: "R"}, Author{Last: "Doe", Fore: "Jane", Initials: "JA"}
	review := Paper{
		ID: "99000001", Title: "A made-up review of pyrin and the inflammasome.",
		Abstract: "This abstract is made up. It mentions colchicine.",
		Authors:  []Author{doe, roe}, Journal: "J Made Up Res", FullJournal: "Journal of made-up research",
		Year: 2021, EpubYear: 2020, Types: []string{"Journal Article", "Review"},
		MeSH: []string{"Humans", "Familial Mediterranean Fever"}, DOI: "10.5555/99000001",
	}
	fullText := FullText(review)
	fullText.ID = "99100001"
	w.Add(
		Paper{
			ID: "9288758", Journal: "Cell", FullJournal: "Cell", Year: 1997, Types: article, DOI: "10.1016/s0092-8674(00)80539-5",
			Title: "Ancient missense mutations in a new member of the RoRet gene family are likely to cause familial Mediterranean fever.",
		},
		Paper{
			ID: "9288094", Journal: "Nat Genet", FullJournal: "Nature genetics", Year: 1997, Types: article, DOI: "10.1038/ng0997-25",
			Title: "A candidate gene for familial Mediterranean fever.",
		},
		review,
		Paper{
			ID: "99000002", Title: "A made-up study of fever in mice.", Authors: []Author{roe, {Last: "Made-up Consortium"}},
			Journal: review.Journal, FullJournal: review.FullJournal, Year: 2010, Types: article, MeSH: []string{"Mice"},
		},
		fullText,
		Book{ID: "NBK99000001", Title: "A made-up chapter on periodic fevers", Year: 2016},
	)
	w.Link("gene_pubmed", "4210", "9288094", "9288758", "99000001")
	w.Link("gene_pubmed", "54483", "99000002")
	w.Link("gene_pubmed", "7157", "99000001")
	w.Link("pubmed_pubmed_refs", "99000001", "9288094", "9288758", "99000002")
	w.Link("pubmed_pubmed", "9288758", "99000001", "99000002")
	w.Link("protein_pubmed", "ZZZ00001.1", "9288758")
	w.Link("nuccore_pubmed", "ZZ000001.1", "9288758")
	w.Link("pubmed_protein_refseq", "99000001", "NP_000234.1")
	w.Link("pubmed_nuccore_refseq", "99000001", "NM_000243.3")
	w.Link("pubmed_omim_cited", "99000001", "249100", "608107")
	w.Link("pubmed_medgen", "99000001", "C0031069")
	w.Link("pubmed_clinvar", "99000001", "99200001")
	w.Link("pubmed_structure", "99000002", "99300001")

	w.Link("pmc_pubmed", "99100001", "99000001")
	w.Link("pmc_refs_pubmed", "99100001", "9288094", "9288758")
	w.Link("pmc_gene", "99100001", "4210")
	w.Link("pmc_protein", "99100001", "NP_000234.1")
	w.Link("pmc_nuccore", "99100001", "NM_000243.3")

	w.Link("books_gene", "NBK99000001", "4210")
	w.Link("books_medgen", "NBK99000001", "C0031069")
	w.Link("books_omim", "NBK99000001", "249100")
}
