package files

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/elq/elq/elink"
)

var blastStart = regexp.MustCompile(`^\s*# (?i:[a-z]*blast[pnx]?)( \d.*)?\n# (Query|Iteration)|(?m)^# Fields: [Qq]uery`)

var blastFormat = &Format{
	Name: "blast", About: "BLAST hit tables", Catalog: "blast", Extent: AlwaysWhole,
	Parts: []Part{
		{Source: "swissprot", View: "blast", Own: true},
		{Source: "ncbi_protein", View: "blast", Own: true},
	},
	recognise: func(head string) bool { return blastStart.MatchString(head) || blastStandard.recognise(head) },
	read:      readBLAST,
}

// A blastLayout says where a table has the columns that elq reads.
type blastLayout struct {
	table
	query, subject, identity, evalue int
}

var (
	queryColumn    = column{"a query's id", isFilled}
	subjectColumn  = column{"a subject's id", isFilled}
	identityColumn = column{"a percentage", func(s string) bool { return isNumberUpTo(s, 100) }}
	evalueColumn   = column{"an E-value", func(s string) bool { return isNumberUpTo(s, 1e12) }}
	countColumn    = column{"a whole number", isDigits}
)

// blastStandard has the twelve columns that BLAST+ calls std, after which users often add others.
var blastStandard = &blastLayout{
	table: table{
		comment: "#",
		columns: []column{
			queryColumn, subjectColumn, identityColumn, countColumn, countColumn, countColumn,
			countColumn, countColumn, countColumn, countColumn, evalueColumn,
			{"a bit score", func(s string) bool { return isNumberUpTo(s, 1e12) }}, 63: {},
		},
		optional: 52,
	},
	query: 0, subject: 1, identity: 2, evalue: 10,
}

func isNumberUpTo(s string, most float64) bool {
	n, err := strconv.ParseFloat(s, 64)
	return err == nil && n >= 0 && n <= most
}

// blastFields reads the list of a "# Fields:" line.
func blastFields(list string) (*blastLayout, error) {
	fields := strings.Split(strings.ToLower(list), ", ")
	l := &blastLayout{table: table{columns: make([]column, len(fields))}}
	var err error
	find := func(c column, names ...string) int {
		for _, name := range names {
			if i := slices.Index(fields, name); i >= 0 {
				l.columns[i] = c
				return i
			}
		}
		err = fmt.Errorf("the fields lack %q", names[0])
		return 0
	}
	l.query = find(queryColumn, "query acc.ver", "query id", "query acc.")
	l.subject = find(subjectColumn, "subject acc.ver", "subject id", "subject acc.", "subject ids")
	l.identity = find(identityColumn, "% identity")
	l.evalue = find(evalueColumn, "evalue", "e-value")
	return l, err
}

// A blastReader holds a file to what its comments declare, if it has any (-outfmt 7).
type blastReader struct {
	in     *input
	layout *blastLayout
	row    []string

	counted  bool // the current query's hits have been declared,
	due      int  // and so many are still to come
	unclosed bool // BLAST+ has begun a report, and not yet ended it
	found    bool
}

func readBLAST(in *input) error {
	r := &blastReader{in: in, layout: blastStandard}
	for in.next() {
		var err error
		if blastStandard.isComment(in.line) {
			err = r.readComment(strings.Trim(in.line, "#\" \t"))
		} else if !isBlank(in.line) {
			err = r.readHit()
		}
		if err != nil {
			return err
		}
	}
	switch {
	case r.due > 0:
		return fmt.Errorf("%w: %s", errCut, counted("%d of the last query's hits {is|are} missing", r.due))
	case r.unclosed:
		return fmt.Errorf("%w: it lacks the closing line \"# BLAST processed\"", errCut)
	case !r.found:
		return errors.New("no hit is between two proteins with accessions of UniProt, RefSeq or GenBank")
	}
	return nil
}

func (r *blastReader) readComment(text string) (err error) {
	first, rest, _ := strings.Cut(text, " ")
	closing := strings.HasPrefix(text, "BLAST processed ") && strings.HasSuffix(text, " queries")
	switch {
	case r.in.unended && !closing:
		return errUnended
	case r.due > 0:
		return errors.New(counted("%d of the previous query's hits {is|are} missing", r.due))
	case closing:
		r.unclosed = false
	case slices.Contains([]string{"BLASTN", "BLASTX", "TBLASTN", "TBLASTX"}, strings.ToUpper(first)):
		return fmt.Errorf("%s has nucleotides on one side or both, and elq loads only hits between proteins", first)
	case strings.Contains(first, "BLAST") && strings.HasSuffix(rest, "+"):
		r.unclosed = true
	case first == "Fields:":
		r.layout, err = blastFields(rest)
	case rest == "hits found":
		if r.due, err = strconv.Atoi(first); err != nil || r.due < 0 {
			return fmt.Errorf("%.40q is not a number of hits", first)
		}
	}
	r.counted = rest == "hits found"
	return err
}

func (r *blastReader) readHit() error {
	l := r.layout
	r.row = l.split(r.row[:0], r.in.line)
	if err := l.accept(r.row, r.in.unended); err != nil {
		return err
	} else if r.counted {
		if r.due--; r.due < 0 {
			return errors.New("the query has more hits than the comment above them says")
		}
	}
	query, subject := blastProtein(r.row[l.query]), blastProtein(r.row[l.subject])
	switch {
	case query.id == "" || subject.id == "":
		r.in.skip("%d {hit|hits} from or to an id that is no protein accession of UniProt, RefSeq or GenBank")
	case query.unversioned() == subject.unversioned():
		r.in.skip("%d {hit|hits} of a protein on itself")
	default:
		doc := new(elink.Node)
		doc.Append("hit").Add("protein", subject.prefix+subject.id).Add("identity", r.row[l.identity]).Add("evalue", r.row[l.evalue])
		r.in.state(Statement{Part: query.part, ID: query.id, Document: doc})
		r.found = true
	}
	return nil
}

// A blastID is a protein at one end of a hit. Its id is "" if elq has no source for it.
type blastID struct {
	part       int
	prefix, id string
}

func (b blastID) unversioned() string {
	id, _, _ := strings.Cut(b.id, ".")
	return id
}

// blastProtein reads an accession, bare or as in sp|P12345|NAME and gi|1|ref|NP_000234.1|.
func blastProtein(text string) blastID {
	if rest, ok := strings.CutPrefix(text, "gi|"); ok {
		_, text, _ = strings.Cut(rest, "|")
	}
	if database, rest, ok := strings.Cut(text, "|"); ok {
		switch database {
		case "sp", "tr", "ref", "gb", "emb", "dbj", "tpg", "tpe", "tpd", "lcl":
			text, _, _ = strings.Cut(rest, "|")
		default:
			return blastID{}
		}
	}
	// NCBI's copies of Swiss-Prot's entries have versions.
	if accession, _, _ := strings.Cut(text, "."); isUniProtID(accession) {
		return blastID{0, "UniProtKB:", accession}
	} else if text = dottedVersion(text); !isProteinAccession(text) {
		return blastID{}
	} else if text[2] == '_' {
		return blastID{1, "RefSeq:", text}
	}
	return blastID{1, "INSDC:", text}
}
