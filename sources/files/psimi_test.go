package files_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// mitabRow makes up a row. cells replaces columns, counted from 1.
func mitabRow(width int, cells map[int]string) string {
	all := map[int]string{
		1: "uniprotkb:P00001-2", 2: "refseq:NP_000002.1", 7: `psi-mi:"MI:0018"(two hybrid)`, 9: "pubmed:11|pubmed:unassigned1|imex:IM-1",
		10: "taxid:9606(human)", 12: `psi-mi:"MI:0915"("physical association")`, 14: "intact:EBI-1|imex:IM-1-1",
	}
	maps.Copy(all, cells)
	row := slices.Repeat([]string{"-"}, width)
	for column, text := range all {
		if column <= width {
			row[column-1] = text
		}
	}
	return strings.Join(row, "\t") + "\n"
}

func miTerm(element, id, name string) string {
	return fmt.Sprintf(`<%s><names><fullName>%s</fullName></names><xref><primaryRef db="psi-mi" id=%q/></xref></%[1]s>`, element, name, id)
}

func miInteractor(id int, database, accession string) string {
	return fmt.Sprintf(`<interactor id="%d"><xref><primaryRef db=%q id=%q/></xref></interactor>`, id, database, accession)
}

var (
	miExperiment = `<experimentDescription id="9"><bibref><xref><primaryRef db="pubmed" id="11"/><secondaryRef db="pubmed" id="12" refType="see-also"/></xref></bibref>` +
		miTerm("interactionDetectionMethod", "MI:0018", "two hybrid") + "</experimentDescription>"
	miBait = "<experimentalRoleList>" + miTerm("experimentalRole", "MI:0496", "bait") + "</experimentalRoleList>"
)

func miInteraction(experiment string, participants ...string) string {
	return `<interaction id="20" imexId="IM-1-1"><xref><primaryRef db="intact" id="EBI-1" refType="identity"/></xref><experimentList>` + experiment +
		"</experimentList>\n<participantList><participant>" + strings.Join(participants, "</participant><participant>") + "</participant></participantList>" +
		miTerm("interactionType", "MI:0915", "physical association") + "<negative>false</negative></interaction>"
}

// compactMI makes up a file with one interaction, on line 4. A participant is an
// interactor's number, with a star for a bait.
func compactMI(participants ...string) string {
	for i, p := range participants {
		participants[i] = "<interactorRef>" + p[:1] + "</interactorRef>" + strings.ReplaceAll(p[1:], "*", miBait)
	}
	return `<?xml version="1.0" encoding="ISO-8859-1"?><entrySet level="2" version="5"><entry>` + "\n<experimentList>" + miExperiment + "</experimentList>\n<interactorList>" +
		miInteractor(1, "uniprotkb", "P00001-2") + miInteractor(2, "refseq", "NP_000002.1") + miInteractor(3, "uniprotkb", "P00003") + miInteractor(4, "chebi", "CHEBI:1") +
		"</interactorList>\n<interactionList>" + miInteraction("<experimentRef>9</experimentRef>", participants...) + "</interactionList>\n</entry></entrySet>"
}

// pairs lists each end of each interaction, with its expansion.
func (set *recordSet) pairs() (all []string) {
	for key, doc := range set.documents {
		for _, n := range doc.All("interaction") {
			all = append(all, strings.TrimSpace(strings.TrimPrefix(key, "psimi ")+" "+n.Child("with").Value()+" "+n.Child("expansion").Value()))
		}
	}
	slices.Sort(all)
	return all
}

func TestEveryPSIMIFormGivesTheSameTrees(t *testing.T) {
	want := mustReadRecords(t, mitabRow(15, nil), "psimi_tab")
	const attributes = " map[interaction:[imex:IM-1-1 intact:EBI-1] method:[two hybrid] method_id:[MI:0018] publications:[PMID:11] type:[physical association] type_id:[MI:0915]]"
	wantSame(t, "links", want.labelled(t, "trembl", "psimi", "UniProtKB:P00001"), []string{"interacts_with RefSeq:NP_000002.1" + attributes})
	wantSame(t, "links", want.labelled(t, "ncbi_protein", "psimi", "RefSeq:NP_000002.1"), []string{"interacts_with UniProtKB:P00001" + attributes})

	expanded := `<entrySet xmlns="http://psi.hupo.org/mi/mif300" level="3" version="0"><entry><source/><interactionList>` +
		miInteraction(miExperiment, miInteractor(1, "uniprotkb", "P00001-PRO_0000000001"), miInteractor(2, "refseq", "NP_000002.1")) + "</interactionList></entry></entrySet>"
	header := "#ID(s) interactor A" + strings.Repeat("\tx", 14) + "\n"
	for text, format := range map[string]string{
		mitabRow(36, nil):                                                   "psimi_tab",
		"# mine\n\n" + mitabRow(42, nil):                                    "psimi_tab",
		header + mitabRow(46, nil) + "\n":                                   "psimi_tab",
		header[1:] + mitabRow(15, nil):                                      "psimi_tab",
		strings.TrimSpace(header + mitabRow(15, nil)):                       "psimi_tab",
		mitabRow(15, map[int]string{7: `"psi-mi:""MI:0018""(two hybrid)"`}): "psimi_tab",
		compactMI("2", "1*"):                                                "psimi_xml",
		expanded:                                                            "psimi_xml",
	} {
		wantSame(t, text, mustReadRecords(t, text, format).documents, want.documents)
	}
}

func TestMITABInteractors(t *testing.T) {
	for _, tt := range []struct{ id, alternatives, want string }{
		{"uniprotkb:A0A000AAA1.3", "", "UniProtKB:A0A000AAA1"},
		{"DIP-1N|refseq:NP_000009|uniprotkb:P00009", "-", "UniProtKB:P00009"},
		{"entrez gene/locuslink:1", "uniprot/trembl:Q00008|uniprot/swiss-prot:P00009|refseq:NP_000009", "UniProtKB:P00009"},
		{"entrez gene/locuslink:1", "refseq:NP_000009|uniprot/trembl:Q00008", "UniProtKB:Q00008"},
		{"intact:EBI-2", `uniprotkb:P2RY12(gene name)|x:"a|uniprotkb:P00009"|refseq:NM_000009|ddbj/embl/genbank:ZZZ00009.1`, "INSDC:ZZZ00009.1"},
	} {
		set := mustReadRecords(t, mitabRow(15, map[int]string{2: tt.id, 4: tt.alternatives}), "psimi_tab")
		wantSame(t, tt.id, set.documents["psimi UniProtKB:P00001"].Child("interaction").Child("with").Value(), tt.want)
	}
}

func TestMITABKindsOfRow(t *testing.T) {
	set := mustReadRecords(t, mitabRow(42, map[int]string{2: "uniprotkb:P00001", 16: `psi-mi:"MI:1060"(spoke expansion)`})+
		mitabRow(42, map[int]string{2: `chebi:"CHEBI:1"`})+
		mitabRow(42, map[int]string{22: `psi-mi:"MI:0250"(gene)`})+
		mitabRow(42, map[int]string{2: "-"})+
		mitabRow(42, map[int]string{7: `psi-mi:"MI:0254"(genetic interference)`}), "psimi_tab")
	wantSame(t, "pairs", set.pairs(), []string{"UniProtKB:P00001 UniProtKB:P00001 spoke"})
	wantSame(t, "notes", set.notes, []string{
		"2 pairs in which one is not a protein of UniProt, RefSeq or INSDC", "1 interaction with one participant", "1 pair whose interaction is genetic",
	})
}

func TestNegativeInteractionsGiveNoLink(t *testing.T) {
	for text, format := range map[string]string{
		mitabRow(36, map[int]string{36: "TRUE"}):                     "psimi_tab",
		strings.Replace(compactMI("1", "2"), ">false<", ">true<", 1): "psimi_xml",
	} {
		set := mustReadRecords(t, text, format)
		wantSame(t, "pairs", len(set.pairs()), 2)
		wantSame(t, "links", set.labelled(t, "swissprot", "psimi", "UniProtKB:P00001"), nil)
	}
}

func TestSpokeExpansion(t *testing.T) {
	set := mustReadRecords(t, compactMI("1", "2", "3*", "4"), "psimi_xml")
	wantSame(t, "pairs", set.pairs(), []string{
		"RefSeq:NP_000002.1 UniProtKB:P00003 spoke", "UniProtKB:P00001 UniProtKB:P00003 spoke",
		"UniProtKB:P00003 RefSeq:NP_000002.1 spoke", "UniProtKB:P00003 UniProtKB:P00001 spoke",
	})
	set = mustReadRecords(t, compactMI("1", "2", "3"), "psimi_xml")
	wantSame(t, "pairs with no bait", set.pairs(), nil)
	wantSame(t, "notes", set.notes, []string{"1 interaction of more than two participants with no bait and prey"})
}

func TestPSIMIRefusals(t *testing.T) {
	row, header := mitabRow(42, nil), "#ID(s) interactor A"+strings.Repeat("\tx", 41)+"\n"
	xml := func(old, text string) string { return strings.Replace(compactMI("1", "2"), old, text, 1) }
	for _, tt := range [][2]string{
		{row + mitabRow(36, nil), "f:2: the row has 36 columns, and those before it have 42"},
		{header + mitabRow(15, nil), "f:2: the row has 15 columns, and needs 42"},
		{row + mitabRow(42, map[int]string{11: `psi-mi:"MI:0915"`}), `f:2: column 11 has "MI:0915", and not a taxon`},
		{strings.Replace(header, "x", "Negative", 1) + row, "f:1: the header has Negative as column 2"},
		{header, "f:1: the file has no interaction"},
		{row + row[:40], "f:2: the file is cut short"},
		{row + mitabRow(42, map[int]string{1: "uniprotkb:P1"}), `f:2: "P1" is not a UniProt accession`},
		{row + mitabRow(42, map[int]string{2: ""}), "f:2: column 2 has neither"},
		{row + mitabRow(42, map[int]string{36: "maybe"}), "f:2: column 36 says whether"},
		{compactMI("1", "7"), "f:4: the interaction refers to interactor 7"},
		{xml("Ref>9<", "Ref>8<"), "f:4: the interaction refers to experiment 8"},
		{xml("<interactionList>", "</entry><entry><interactionList>"), "f:4: the interaction refers to experiment 9"},
		{xml("P00003", "P3"), `f:3: "P3" is not a UniProt accession`},
		{xml(">false<", ">no<"), "f:4: <negative> is true or false"},
		{xml("</participantList>", ""), "f:5: the XML is malformed"},
		{xml("</entrySet>", ""), "f:6: the file is cut short"},
		{xml("</entrySet>", "</entrySet>Error"), `f:6: the text "Error"`},
		{xml(`level="2"`, `level="1"`), "f:1: this is PSI-MI XML 1.0"},
		{"<entrySet><entry><interaction/></entry></entrySet>", "f:1: the interaction has no participant"},
	} {
		wantRefusals(t, map[string]string{tt[0]: tt[1]})
	}
	atLineEnd := func(kept, lost string) bool { return strings.HasSuffix(kept, "\n") || lost[0] == '\n' }
	wantCutsRefused(t, row+row, atLineEnd)
	wantCutsRefused(t, header+mitabRow(42, map[int]string{42: `psi-mi:"MI:0113"(western blot)`}), atLineEnd)
	wantCutsRefused(t, compactMI("1", "2"), func(_, _ string) bool { return false })
}

func TestRealInteractions(t *testing.T) {
	tab := mustReadRecords(t, realRecords(t, "formats/intact-10075675.mitab.txt"), "psimi_tab")
	wantSame(t, "one paper in both formats", mustReadRecords(t, realRecords(t, "formats/intact-10075675.xml"), "psimi_xml").documents, tab.documents)
	for name, pairs := range map[string]int{"intact-10075675.xml": 3, "intact-15144954.xml": 15, "imex-29650704.mif25.xml": 10} {
		wantSame(t, name, len(mustReadRecords(t, realRecords(t, "formats/"+name), "psimi_xml").pairs()), 2*pairs)
	}
}
