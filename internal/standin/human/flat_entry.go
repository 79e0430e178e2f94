package human

import (
	"regexp"
	"strings"
)

const (
	swissProt = "UniProtKB reviewed (Swiss-Prot)"
	trEMBL    = "UniProtKB unreviewed (TrEMBL)"
)

var (
	flatOrganism = regexp.MustCompile(`^(.+?(?: \((?:strain|isolate) [^()]+\))?)(?: \(([^()]+)\))?(?: \([^()]+\))*\.$`)
	flatTaxID    = regexp.MustCompile(`NCBI_TaxID=(\d+)`)
	flatSequence = regexp.MustCompile(`(\d+) AA; +(\d+) MW; +(\w+) CRC64`)
)

// convert returns the entry in the shape of UniProt's JSON. It leaves out what
// it does not understand, such as the layouts that UniProt gave up before 2020.
func (e flatEntry) convert(v vocabulary) object {
	name, _, _ := strings.Cut(e.text("ID"), " ")
	entryType := swissProt
	if strings.Contains(e.text("ID"), "Unreviewed;") {
		entryType = trEMBL
	}
	primary, secondary, _ := strings.Cut(strings.TrimSuffix(e.text("AC"), ";"), "; ")
	species, size := groups(flatOrganism, e.text("OS")), groups(flatSequence, e.text("SQ"))
	var keywords []keyword
	for _, text := range e.list("KW", ".", "; ") {
		text, _ = cutEvidence(text)
		keywords = append(keywords, v.keyword(text))
	}
	return object{
		"entryType": entryType, "primaryAccession": primary, "secondaryAccessions": splitList(secondary, "; "),
		"uniProtkbId": name, "proteinExistence": strings.TrimSuffix(e.text("PE"), ";"),
		"organism": object{
			"scientificName": species[1], "commonName": species[2],
			"taxonId": number(groups(flatTaxID, e.text("OX"))[1]), "lineage": e.list("OC", ".", "; "),
		}.lean(),
		"proteinDescription": e.description(), "genes": e.genes(),
		"comments": e.comments(v), "features": e.features(), "keywords": keywords,
		"references": e.citations(), "uniProtKBCrossReferences": e.crossReferences(),
		"sequence": object{
			"value":  strings.ReplaceAll(e.text(""), " ", ""),
			"length": number(size[1]), "molWeight": number(size[2]), "crc64": size[3],
		}.lean(),
	}.lean()
}

var (
	flatNameLine = regexp.MustCompile(`^ *(?:(\w+): )?(\w+)=(.*);$`)
	nameLists    = map[string]string{
		"AltName": "alternativeNames", "SubName": "submissionNames",
		"Short": "shortNames", "EC": "ecNumbers", "CD_antigen": "cdAntigenNames", "INN": "innNames",
	}
)

func (e flatEntry) description() object {
	whole := make(object)
	// Each line adds to the latest name of the latest chain or domain.
	part, name := whole, make(object)
	for _, line := range e.flatBlock["DE"] {
		m := groups(flatNameLine, line)
		switch category, key, value := m[1], m[2], evidenced(m[3]); {
		case line == "Contains:" || line == "Includes:":
			part = make(object)
			whole.push(strings.ToLower(strings.TrimSuffix(line, ":")), part)
		case strings.HasPrefix(line, "Flags: "):
			whole["flag"], _ = cutEvidence(strings.TrimSuffix(strings.TrimPrefix(line, "Flags: "), ";"))
		case key == "Full" && category == "RecName":
			name = object{"fullName": value}
			part["recommendedName"] = name
		case key == "Full":
			name = object{"fullName": value}
			part.push(nameLists[category], name)
		case key == "Short" || key == "EC":
			name.push(nameLists[key], value)
		case nameLists[key] != "":
			part.push(nameLists[key], value)
		}
	}
	return whole
}

func (e flatEntry) genes() []object {
	var genes []object
	for _, text := range splitList(e.text("GN"), "; and ") {
		s := settings(text)
		genes = append(genes, object{
			"geneName": evidenced(s["Name"]), "synonyms": evidencedList(s["Synonyms"]),
			"orderedLocusNames": evidencedList(s["OrderedLocusNames"]), "orfNames": evidencedList(s["ORFNames"]),
		}.lean())
	}
	return genes
}

var (
	flatCitationID = regexp.MustCompile(`(PubMed|DOI)=(\S+);`)
	flatTitle      = regexp.MustCompile(`^"(.+)";$`)
	flatArticle    = regexp.MustCompile(`^(.+) (\S+):(\S+?)-(\S+)\((\d{4})\)\.$`)
	flatSubmission = regexp.MustCompile(`^Submitted \((\S+)\) to (?:the )?(.+)\.$`)
	flatScope      = regexp.MustCompile(`((?:[^(]|\([^)]*\))+?)(?:, AND |, |\.$)`)
)

func (e flatEntry) citations() []object {
	var references []object
	for i, b := range e.references {
		c := object{
			"authors": b.list("RA", ";", ", "), "authoringGroup": b.list("RG", ";", "; "),
			"title": groups(flatTitle, b.text("RT"))[1],
		}
		for _, m := range flatCitationID.FindAllStringSubmatch(b.text("RX"), -1) {
			c.push("citationCrossReferences", object{"database": m[1], "id": m[2]})
			if m[1] == "PubMed" {
				c["id"] = m[2]
			}
		}
		if m := flatArticle.FindStringSubmatch(b.text("RL")); m != nil {
			c["citationType"], c["journal"], c["publicationDate"] = "journal article", m[1], m[5]
			c["volume"], c["firstPage"], c["lastPage"] = m[2], m[3], m[4]
		} else if m := flatSubmission.FindStringSubmatch(b.text("RL")); m != nil {
			c["citationType"], c["publicationDate"], c["submissionDatabase"] = "submission", m[1], m[2]
		}
		var scopes []string
		for _, m := range flatScope.FindAllStringSubmatch(b.text("RP"), -1) {
			scopes = append(scopes, m[1])
		}
		references = append(references, object{"referenceNumber": i + 1, "citation": c.lean(), "referencePositions": scopes}.lean())
	}
	return references
}

// propertyKeys names the columns that follow the id on a DR line, as the JSON
// does, with its misspellings. Other databases have one, "Description".
var propertyKeys = func() map[string][]string {
	keys := make(map[string][]string)
	for columns, databases := range map[string]string{
		"EntryName,MatchStatus": "CDD FunFam Gene3D HAMAP NCBIfam PANTHER Pfam PIRSF PROSITE SFLD SMART SUPFAM TIGRFAMs",
		"EntryName":             "CD-CODE ComplexPortal InterPro PeroxiBase PIR PRINTS REBASE",
		"ProteinId,GeneId":      "Ensembl", "ProteinId,Status,MoleculeType": "EMBL", "NucleotideSequenceId": "RefSeq",
		"ProteinId,RefSeqNucleotideId,RefSeqProteinId": "MANE-Select", "Method,Resolution,Chains": "PDB",
		"GoTerm,GoEvidenceType": "GO", "GeneName": "HGNC", "Type": "MIM MoonDB", "PathwayName": "Reactome",
		"Interactions": "BioGRID IntAct", "GenericName": "DrugBank", "Disease": "Orphanet", "Component": "Proteomes",
		"OrganismName": "ChiTaRS UCSC", "OrganismId": "BRENDA", "FamilyName": "CAZy ESTHER TCDB", "Fingerprint": "OMA",
		"ExpressionPatterns": "Bgee ExpressionAtlas HPA", "ToxonomicScope": "eggNOG", "RectionId": "UniPathway",
		"DevelopmentLevel": "Pharos", "NominatedTarget": "Agora", "Number of interactors": "FunCoup",
		"Number of GO annotations": "PAN-GO", "moleculeType": "RNAct", "hits": "BioGRID-ORCS",
		"antibodies": "ABCD Antibodypedia CPTC YCharOS", "glycosylation": "GlyConnect GlyCosmos GlyGen",
	} {
		for _, database := range strings.Fields(databases) {
			keys[database] = strings.Split(columns, ",")
		}
	}
	return keys
}()

var flatCrossReference = regexp.MustCompile(`^([^;]+); ([^;]+); (.*?)\.(?: \[(\S+)\])?$`)

func (e flatEntry) crossReferences() []object {
	var list []object
	for _, line := range e.flatBlock["DR"] {
		m := flatCrossReference.FindStringSubmatch(line)
		if m == nil {
			continue
		}
		keys := propertyKeys[m[1]]
		if keys == nil {
			keys = []string{"Description"}
		}
		x := object{"database": m[1], "id": m[2], "isoformId": m[4]}
		for i, value := range strings.SplitN(m[3], "; ", len(keys)) {
			x.push("properties", object{"key": keys[i], "value": value})
		}
		list = append(list, x.lean())
	}
	return list
}
