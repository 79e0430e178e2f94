package ncbi

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/elq/elq/elink"
)

// maxRecords is how many full records are asked for at once. NCBI sets no limit
// but advises hundreds, and EDirect asks for 100 sequences.
const maxRecords = 100

// Fetch returns the full XML records of the ids that NCBI knows, in no set
// order. An empty rettype asks for the database's default, which for sequences
// is GenBank's form. Elements keep their names.
//
// It reads PubMed, PMC, Gene, Taxonomy and ClinVar ("vcv") records, and sequences
// ("gb", "gp" or "fasta"). The other databases have only summaries.
func (c *Client) Fetch(ctx context.Context, db, rettype string, ids []string) ([]Record, error) {
	if err := checkIDs(ids); err != nil {
		return nil, err
	}
	var all []Record
	for batch := range slices.Chunk(ids, maxRecords) {
		records, err := c.fetch(ctx, db, rettype, batch)
		if err != nil {
			return nil, err
		}
		all = append(all, records...)
	}
	return all, nil
}

func (c *Client) fetchOnce(ctx context.Context, db, rettype string, ids []string) ([]Record, error) {
	form := url.Values{"db": {db}, "id": {strings.Join(ids, ",")}, "retmode": {"xml"}, "retmax": {strconv.Itoa(len(ids))}}
	if rettype != "" {
		form.Set("rettype", rettype)
	}
	if db == "clinvar" && isNumber(ids[0]) {
		form.Set("is_variationid", "true")
	}
	return ask(ctx, c, "efetch", form, decodeRecords)
}

// fetch halves a batch that one bad accession spoils, until that one stands alone.
func (c *Client) fetch(ctx context.Context, db, rettype string, ids []string) ([]Record, error) {
	records, err := c.fetchOnce(ctx, db, rettype, ids)
	if !said(err, badID) {
		return records, err
	} else if len(ids) == 1 {
		return nil, nil
	}
	if records, err = c.fetch(ctx, db, rettype, ids[:len(ids)/2]); err != nil {
		return nil, err
	}
	more, err := c.fetch(ctx, db, rettype, ids[len(ids)/2:])
	return append(records, more...), err
}

// A recordForm says where one kind of record keeps its ids. Each is a path of
// element names, which keeps clear of the ids in its reference list.
type recordForm struct{ id, also, replacedBy string }

var recordForms = map[string]recordForm{
	"PubmedArticle":     {id: "MedlineCitation/PMID"},
	"PubmedBookArticle": {id: "BookDocument/PMID"},
	"article":           {id: "front/article-meta/article-id"},
	"GBSeq":             {id: "GBSeq_accession-version", also: "GBSeq_primary-accession"},
	"TSeq":              {id: "TSeq_accver", also: "TSeq_gi"},
	"Taxon":             {id: "TaxId", also: "AkaTaxIds/TaxId"},
	"VariationArchive":  {id: "@VariationID", also: "@Accession"},
	"Entrezgene": {
		id:         "Entrezgene_track-info/Gene-track/Gene-track_geneid",
		replacedBy: "Entrezgene_track-info/Gene-track/Gene-track_current-id/Dbtag/Dbtag_tag/Object-id/Object-id_id",
	},
}

func decodeRecords(root *elink.Node) ([]Record, error) {
	if !strings.HasSuffix(strings.ToLower(root.Name), "set") {
		return nil, fmt.Errorf("the reply is not a set of records, but <%s>", root.Name)
	}
	var records []Record
	for _, doc := range root.Children {
		form, known := recordForms[doc.Name]
		switch {
		case strings.HasPrefix(doc.Name, "@"):
			continue
		case doc.Name == elink.TextName: // an error in the middle of the stream
			return nil, errors.New(plainError(doc.Text))
		case !known:
			return nil, fmt.Errorf("%s: <%s>", unreadRecord, doc.Name)
		}
		ids := descend(doc, form.id)
		if doc.Name == "article" {
			ids = slices.DeleteFunc(ids, func(n *elink.Node) bool {
				kind := n.Child("@pub-id-type").Value()
				return kind != "pmc" && kind != "pmcid"
			})
		}
		if len(ids) == 0 {
			return nil, fmt.Errorf("a <%s> has no id", doc.Name)
		}
		r := Record{ID: ids[0].Value(), Also: texts(descend(doc, form.also))}
		if doc.Name == "article" {
			r.ID = strings.TrimPrefix(r.ID, "PMC")
		}
		if bare := unversioned(r.ID); bare != r.ID {
			r.Also = elink.SortIDs(append(r.Also, bare))
		}
		if successors := descend(doc, form.replacedBy); len(successors) > 0 {
			r.ReplacedBy = successors[0].Value()
		}
		r.Document, doc.Name = tidy(doc), ""
		records = append(records, r)
	}
	return records, nil
}

const unreadRecord = "this client cannot read such a record"

func descend(n *elink.Node, path string) []*elink.Node {
	nodes := []*elink.Node{n}
	for name := range strings.SplitSeq(path, "/") {
		var below []*elink.Node
		for _, n := range nodes {
			below = append(below, n.All(name)...)
		}
		nodes = below
	}
	return nodes
}
