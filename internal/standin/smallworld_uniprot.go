package standin

import (
	"strconv"
	"strings"
)

// The made-up accessions. See [SmallWorld].
const (
	smallTrEMBL   = "Z9ZZZ1"
	smallMouse    = "Z9ZZZ2"
	smallMerged   = "Z9ZZM1"
	smallDemerged = "Z9ZZD1"
	smallDeleted  = "Z9ZZX1"
	smallShared   = "Z9ZZS1"
)

const (
	swissProt = "UniProtKB reviewed (Swiss-Prot)"
	trEMBL    = "UniProtKB unreviewed (TrEMBL)"
)

func addSmallUniProt(w *World) {
	entries := []jsonObject{
		smallPyrin(), smallPyrinIsoform(), smallCaspase(), smallHumanFragment(), smallMouseFragment(),
		inactiveStub(smallMerged, "O15553"), inactiveStub(smallDemerged, smallTrEMBL, smallMouse), inactiveStub(smallDeleted),
	}
	if err := w.AddUniProt(each(entries, func(e jsonObject) []byte { return mustMarshal(e) })...); err != nil {
		panic(err)
	}
}

func smallPyrin() jsonObject {
	return jsonObject{
		"entryType": swissProt, "primaryAccession": "O15553", "uniProtkbId": "MEFV_HUMAN",
		"secondaryAccessions": []string{"Q96PN4", smallMerged},
		"organism":            humanOrganism(),
		"proteinDescription": jsonObject{
			"recommendedName":  jsonObject{"fullName": valued("Pyrin")},
			"alternativeNames": []jsonObject{{"fullName": valued("Marenostrin")}},
		},
		"genes":        geneNamed("MEFV", "MEF", "TRIM20"),
		commentsMember: smallPyrinComments(),
		featuresMember: []jsonObject{
			featureAt("Domain", 1, 92, "Pyrin"),
			featureAt("Domain", 580, 775, "B30.2/SPRY"),
			substitution(242, "S", "R", "in PAAND", "27030597"),
			substitution(680, "M", "L", "in ARFMF", "10842288"),
			substitution(694, "M", "V", "in ARFMF and ADFMF", "9288094", "9288758"),
			substitution(726, "V", "A", "in ARFMF; a frequent allele", "9288758"),
		},
		"keywords": []jsonObject{
			{"id": "KW-1008", "category": "Disease", "name": "Amyloidosis"},
			{"id": "KW-0225", "category": "Disease", "name": "Disease variant"},
			{"id": "KW-0399", "category": "Biological process", "name": "Innate immunity"},
		},
		"references": []jsonObject{
			journalReference(1, "9288758", "Cell", "1997", "NUCLEOTIDE SEQUENCE [MRNA]"),
			journalReference(2, "9288094", "Nat. Genet.", "1997", "VARIANTS ARFMF"),
			{"referenceNumber": 3, "citation": jsonObject{"id": "CI-MADEUP", "citationType": "submission"}},
		},
		xrefsMember: smallPyrinCrossReferences(),
		"sequence":  madeUpSequence(781, 86444),
	}
}

func smallPyrinComments() []jsonObject {
	return []jsonObject{
		{"commentType": "FUNCTION", "texts": []jsonObject{valued("Forms an inflammasome and so regulates inflammation")}},
		interactions(
			interaction("O15553", "P29466", "CASP1", 2),
			interaction("O15553", smallTrEMBL, "MEFV", 3),
		),
		{"commentType": "SUBCELLULAR LOCATION", "subcellularLocations": []jsonObject{
			{"location": jsonObject{"value": "Cytoplasm", "id": "SL-0086"}},
			{"location": jsonObject{"value": "Nucleus", "id": "SL-0191"}},
		}},
		smallPyrinProducts(),
		diseaseComment("DI-99001", "Familial Mediterranean fever, autosomal recessive", "ARFMF", "249100",
			"Bouts of fever and serositis, which can end in amyloidosis.", "9288094", "9288758"),
		diseaseComment("DI-99002", "Familial Mediterranean fever, autosomal dominant", "ADFMF", "134610",
			"Periodic fever that one changed allele is enough to cause.", "10787449", "14679589"),
		diseaseComment("DI-99003", "Pyrin-associated autoinflammatory disease", "PAAND", "608068",
			"Fevers from childhood on, with neutrophils in the skin.", "27030597", "28835462"),
	}
}

func smallPyrinProducts() jsonObject {
	return jsonObject{
		"commentType": "ALTERNATIVE PRODUCTS", "events": []string{"Alternative splicing"},
		"isoforms": []jsonObject{
			{"name": valued("1"), "isoformIds": []string{"O15553-2"}, "isoformSequenceStatus": "Displayed"},
			{
				"name": valued("2"), "isoformIds": []string{"O15553-1"}, "isoformSequenceStatus": "Described",
				"sequenceIds": []string{"VSP_008223"},
			},
		},
	}
}

func smallPyrinCrossReferences() []jsonObject {
	displayed := func(x jsonObject) jsonObject {
		x["isoformId"] = "O15553-2"
		return x
	}
	return []jsonObject{
		xref("EMBL", "AF018080", "ProteinId=AAB70557.1", "Status=-", "MoleculeType=mRNA"),
		displayed(xref("RefSeq", "NP_000234.1", "NucleotideSequenceId=NM_000243.3")),
		xref("PDB", "2MPC", "Method=NMR", "Resolution=-", "Chains=A=1-92"),
		xref("PDB", "2WL1", "Method=X-ray", "Resolution=1.35 A", "Chains=A=586-776"),
		xref("BioGRID", "110374", "Interactions=19"),
		xref("STRING", "9606.ENSP00000219596", "Description=-"),
		displayed(xref("Ensembl", "ENST00000219596.6", "ProteinId=ENSP00000219596.1", "GeneId=ENSG00000103313.15")),
		xref("GeneID", "4210", "Description=-"),
		xref("HGNC", "HGNC:6998", "GeneName=MEFV"),
		xref("MIM", "134610", "Type=phenotype"),
		xref("MIM", "249100", "Type=phenotype"),
		xref("MIM", "608068", "Type=phenotype"),
		xref("MIM", "608107", "Type=gene"),
		xref("Reactome", "R-HSA-844456", "PathwayName=The NLRP3 inflammasome"),
		xref("GO", "GO:0005737", "GoTerm=C:cytoplasm", "GoEvidenceType=IDA:UniProtKB"),
		xref("GO", "GO:0001726", "GoTerm=C:ruffle", "GoEvidenceType=IEA:UniProtKB-SubCell"),
		xref("GO", "GO:0003779", "GoTerm=F:actin binding", "GoEvidenceType=IDA:UniProtKB"),
		xref("GO", "GO:0006954", "GoTerm=P:inflammatory response", "GoEvidenceType=IDA:UniProtKB"),
		xref("GO", "GO:0045087", "GoTerm=P:innate immune response", "GoEvidenceType=IBA:GO_Central"),
		xref("InterPro", "IPR001870", "EntryName=B30.2/SPRY"),
		xref("InterPro", "IPR004020", "EntryName=DAPIN"),
		xref("Pfam", "PF02758", "EntryName=PYRIN", "MatchStatus=1"),
		xref("PRINTS", "PR01407", "EntryName=BUTYPHLNCDUF"),
		xref("SMART", "SM01289", "EntryName=PYRIN", "MatchStatus=1"),
		xref("PROSITE", "PS50824", "EntryName=DAPIN", "MatchStatus=1"),
	}
}

func smallPyrinIsoform() jsonObject {
	return jsonObject{
		"entryType": swissProt, "primaryAccession": "O15553-1", "uniProtkbId": "MEFV_HUMAN", "organism": humanOrganism(),
		"proteinDescription": jsonObject{"recommendedName": jsonObject{"fullName": valued("Isoform 2 of Pyrin")}},
		"genes":              geneNamed("MEFV", "MEF", "TRIM20"),
		commentsMember:       []jsonObject{smallPyrinProducts()},
		"sequence":           madeUpSequence(12, 1300),
	}
}

func smallCaspase() jsonObject {
	return jsonObject{
		"entryType": swissProt, "primaryAccession": "P29466", "uniProtkbId": "CASP1_HUMAN", "organism": humanOrganism(),
		"proteinDescription": jsonObject{
			"recommendedName": jsonObject{"fullName": valued("Caspase-1"), "ecNumbers": []jsonObject{valued("3.4.22.36")}},
		},
		"genes": geneNamed("CASP1"),
		commentsMember: []jsonObject{
			{"commentType": "CATALYTIC ACTIVITY", "reaction": jsonObject{"name": "Cuts a peptide after Asp.", "ecNumber": "3.4.22.36"}},
			interactions(interaction("P29466", "O15553", "MEFV", 2)),
		},
		"keywords":   []jsonObject{{"id": "KW-0645", "category": "Molecular function", "name": "Protease"}},
		"references": []jsonObject{journalReference(1, "1574116", "Nature", "1992", "NUCLEOTIDE SEQUENCE [MRNA]")},
		xrefsMember: []jsonObject{
			xref("GeneID", "834", "Description=-"),
			xref("HGNC", "HGNC:1499", "GeneName=CASP1"),
			xref("MIM", "147678", "Type=gene"),
			xref("GO", "GO:0004197", "GoTerm=F:cysteine-type endopeptidase activity", "GoEvidenceType=IDA:UniProtKB"),
			xref("Pfam", "PF00656", "EntryName=Peptidase_C14", "MatchStatus=1"),
		},
		"sequence": madeUpSequence(404, 45159),
	}
}

func smallHumanFragment() jsonObject {
	e := madeUpFragment(smallTrEMBL, "HUMAN", humanOrganism(), 60)
	e["genes"] = geneNamed("MEFV")
	e[commentsMember] = []jsonObject{interactions(interaction(smallTrEMBL, "O15553", "MEFV", 3))}
	e[xrefsMember] = []jsonObject{xref("GeneID", "4210", "Description=-")}
	return e
}

func smallMouseFragment() jsonObject {
	return madeUpFragment(smallMouse, "MOUSE", mammal("Mus musculus", "Mouse", 10090, "Rodentia", "Mus"), 48)
}

// madeUpFragment has a submitted name and no recommended one, as much of TrEMBL
// does.
func madeUpFragment(accession, species string, organism jsonObject, length int) jsonObject {
	const daltonsPerResidue = 110
	return jsonObject{
		"entryType": trEMBL, "primaryAccession": accession, "uniProtkbId": accession + "_" + species,
		"secondaryAccessions": []string{smallDemerged, smallShared},
		"organism":            organism,
		"proteinDescription":  jsonObject{"submissionNames": []jsonObject{{"fullName": valued("Made-up fragment")}}},
		"sequence":            madeUpSequence(length, length*daltonsPerResidue),
	}
}

func humanOrganism() jsonObject { return mammal("Homo sapiens", "Human", 9606, "Primates", "Homo") }

func mammal(name, commonName string, taxID int, order, genus string) jsonObject {
	return jsonObject{
		"scientificName": name, "commonName": commonName, "taxonId": taxID,
		"lineage": []string{"Eukaryota", "Metazoa", "Chordata", "Mammalia", order, genus},
	}
}

func valued(value string) jsonObject { return jsonObject{"value": value} }

func geneNamed(name string, synonyms ...string) []jsonObject {
	gene := jsonObject{"geneName": valued(name)}
	if synonyms != nil {
		gene["synonyms"] = each(synonyms, valued)
	}
	return []jsonObject{gene}
}

func shownIn(pmids []string) []jsonObject {
	return each(pmids, func(pmid string) jsonObject {
		return jsonObject{"evidenceCode": "ECO:0000269", "source": "PubMed", "id": pmid}
	})
}

func diseaseComment(accession, name, acronym, mim, description string, pmids ...string) jsonObject {
	return jsonObject{
		"commentType": "DISEASE",
		"disease": jsonObject{
			"diseaseId": name, "diseaseAccession": accession, "acronym": acronym, "description": description,
			"diseaseCrossReference": jsonObject{"database": "MIM", "id": mim}, "evidences": shownIn(pmids),
		},
		"note": jsonObject{"texts": []jsonObject{valued("The disease is caused by variants of this gene")}},
	}
}

func interactions(pairs ...jsonObject) jsonObject {
	return jsonObject{"commentType": "INTERACTION", "interactions": pairs}
}

func interaction(own, partner, partnerGene string, experiments int) jsonObject {
	intAct := map[string]string{"O15553": "EBI-7644532", "P29466": "EBI-516667", smallTrEMBL: "EBI-99000001"}
	return jsonObject{
		"interactantOne":      jsonObject{"uniProtKBAccession": own, "intActId": intAct[own]},
		"interactantTwo":      jsonObject{"uniProtKBAccession": partner, "geneName": partnerGene, "intActId": intAct[partner]},
		"numberOfExperiments": experiments, "organismDiffer": false,
	}
}

func featureAt(featureType string, start, end int, description string) jsonObject {
	exactly := func(position int) jsonObject { return jsonObject{"value": position, "modifier": "EXACT"} }
	return jsonObject{"type": featureType, "location": jsonObject{"start": exactly(start), "end": exactly(end)}, "description": description}
}

func substitution(position int, from, to, description string, pmids ...string) jsonObject {
	f := featureAt("Natural variant", position, position, description)
	f["featureId"] = "VAR_990" + strconv.Itoa(position)
	f["evidences"] = shownIn(pmids)
	f["alternativeSequence"] = jsonObject{"originalSequence": from, "alternativeSequences": []string{to}}
	return f
}

func journalReference(number int, pmid, journal, year, scope string) jsonObject {
	return jsonObject{
		"referenceNumber": number, "referencePositions": []string{scope},
		"citation": jsonObject{
			"id": pmid, "citationType": "journal article", "journal": journal, "publicationDate": year,
			"citationCrossReferences": []jsonObject{{"database": "PubMed", "id": pmid}},
		},
	}
}

// xref takes properties as "key=value".
func xref(database, id string, properties ...string) jsonObject {
	return jsonObject{"database": database, "id": id, "properties": each(properties, func(p string) jsonObject {
		key, value, _ := strings.Cut(p, "=")
		return jsonObject{"key": key, "value": value}
	})}
}

func madeUpSequence(length, daltons int) jsonObject {
	return jsonObject{"value": strings.Repeat("MADEVP", length)[:length], "length": length, "molWeight": daltons}
}
