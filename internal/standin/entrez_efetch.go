package standin

import (
	"fmt"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

const (
	pubmedDTD = `"-//NLM//DTD PubMedArticle, 1st January 2025//EN" "https://dtd.nlm.nih.gov/ncbi/pubmed/out/pubmed_250101.dtd"`
	taxonDTD  = `"-//NLM//DTD Taxon, 14th January 2002//EN" "https://www.ncbi.nlm.nih.gov/entrez/query/DTD/taxon.dtd"`
	tseqDTD   = `"-//NCBI//NCBI TSeq/EN" "https://www.ncbi.nlm.nih.gov/dtd/NCBI_TSeq.dtd"`
	gbseqDTD  = `"-//NCBI//NCBI GBSeq/EN" "https://www.ncbi.nlm.nih.gov/dtd/NCBI_GBSeq.dtd"`

	fastaLineLength = 70
)

func (c *call) efetch() (reply, error) {
	t, err := c.database("db")
	if err != nil {
		return reply{}, err
	}
	if c.get("id") == "" && c.get("query_key") == "" {
		return reply{}, serviceError("Supplied id parameter is empty.")
	}
	kind, mode := c.keyword("rettype"), c.keyword("retmode")
	limit := maxRetMax
	if kind == "uilist" {
		limit = math.MaxInt32 // EDirect lists a set 25,000 at a time
	}
	given, err := c.requested(t, limit)
	if err != nil {
		return reply{}, err
	}
	// Ids with no record are left out in silence.
	found := where(uidsOf(given), t.has)
	c.load.ids = len(given)

	isWhole := kind == "" || kind == "full" || kind == "xml" || kind == "abstract" && mode == "xml"
	switch {
	case kind == "uilist":
		c.load = load{hits: len(found)}
		return c.idList(c.spell(t, found), mode), nil
	case kind == "docsum":
		return c.xmlSummaries(t, given), nil
	case t.holdsSequences():
		return c.sequences(t, given, kind, mode)
	case t.name == "pubmed" && isWhole && mode != "text":
		return xmlReply(pubmedDTD, branch("PubmedArticleSet", each(found, c.world.pubmedArticle)...)), nil
	case t.name == "taxonomy" && isWhole && mode != "text":
		return xmlReply(taxonDTD, branch("TaxaSet", each(found, c.world.taxonRecord)...)), nil
	}
	return reply{}, formatNotImitated(t, kind, mode)
}

func formatNotImitated(t *table, kind, mode string) error {
	return notImitated(fmt.Sprintf("EFetch from %s with rettype=%s and retmode=%s", t.name, kind, mode))
}

func (c *call) idList(ids []string, mode string) reply {
	if mode == "xml" {
		return xmlReply(eutilsDTD("uilist", "20060628", "uilist"), branch("IdList", leaves("Id", ids)...))
	}
	return textReply(http.StatusOK, lines(ids))
}

func lines(items []string) string {
	return strings.Join(each(items, func(s string) string { return s + "\n" }), "")
}

func (c *call) sequences(t *table, given []givenID, kind, mode string) (reply, error) {
	found := each(where(uidsOf(given), t.has), func(u uid) Record { return t.records[u] })
	var complaint string
	if i := slices.IndexFunc(given, func(id givenID) bool { return !t.has(id.uid) }); i >= 0 {
		complaint = notUnderstood(given[i].text)
	}
	var r reply
	switch {
	case kind == "fasta" && mode == "xml":
		r = xmlReply(tseqDTD, branch("TSeqSet", each(found, c.world.tinySeq)...))
	case slices.Contains([]string{"", "full", "gb", "gp"}, kind) && mode == "xml":
		r = xmlReply(gbseqDTD, branch("GBSet", each(found, c.world.genBankSeq)...))
	case kind == "fasta":
		r = textReply(http.StatusOK, lines(each(found, fasta))+complaint)
	case kind == "acc":
		r = textReply(http.StatusOK, lines(each(found, func(r Record) string { return as[Nucleotide](r).ID }))+complaint)
	default:
		return reply{}, formatNotImitated(t, kind, mode)
	}
	// With nothing else to send, the complaint comes in one of the two forms
	// that have been recorded, even if XML was asked for.
	switch {
	case len(found) > 0 || complaint == "":
		return r, nil
	case kind == "fasta":
		return textReply(http.StatusBadRequest, url.QueryEscape(" Error: CEFetchPApplication::proxy_stream(): "+complaint)), nil
	default:
		return textReply(http.StatusOK, complaint), nil
	}
}

// notUnderstood spaces out the letters of its message, as NCBI's does.
func notUnderstood(id string) string {
	spaced := strings.Join(strings.Split("Failed to understand id: "+id, ""), " ")
	return "Error: " + strings.ReplaceAll(spaced, "   ", "  ") + " \n\n"
}

func fasta(r Record) string {
	n := as[Nucleotide](r)
	record := []string{strings.TrimSpace(">" + n.ID + " " + n.Title)}
	for line := range slices.Chunk([]byte(n.Residues), fastaLineLength) {
		record = append(record, string(line))
	}
	return lines(record)
}
