package standin

import (
	"fmt"
	"hash/crc32"
	"maps"
	"net/http"
	"strconv"
	"strings"
)

const (
	// Entries a page (UniProt's help page on pagination).
	defaultUniProtPage = 25
	maxUniProtPage     = 500

	// Accessions in one GET (the settings in the source of UniProt's REST service).
	maxAccessions = 1000
)

func (c *uniProtCall) search(fields selection) (reply, *refusal) {
	text := c.form.Get("query")
	if strings.TrimSpace(text) == "" {
		return reply{}, badRequest("'query' is a required parameter")
	}
	hits, terms, refused := c.world.searchUniProt(text, c.isSet("includeIsoform"))
	if refused != nil {
		return reply{}, refused
	}
	r, refused := c.page(text, hits, defaultUniProtPage, fields)
	r.load.ids = terms
	return r, refused
}

func (c *uniProtCall) accessions(fields selection) (reply, *refusal) {
	text := c.form.Get("accessions")
	given := strings.Split(strings.ToUpper(text), ",")
	switch {
	case text == "":
		return reply{}, badRequest("'accessions' is a required parameter")
	case len(given) > maxAccessions:
		return reply{}, badRequest(fmt.Sprintf("Only '%d' accessions are allowed in each request.", maxAccessions))
	case c.form.Has("query"):
		return reply{}, beyondImitation("a query within a list of accessions")
	}
	var found []*uniProtEntry
	seen := make(map[string]bool)
	for _, accession := range each(given, strings.TrimSpace) {
		if !accessionForm.MatchString(accession) {
			return reply{}, malformedAccession(accession)
		}
		if e := c.world.uniProt.entries[accession]; e != nil && e.active && !seen[accession] {
			found = append(found, e)
		}
		seen[accession] = true
	}
	r, refused := c.page(text, found, min(len(given), maxUniProtPage), fields)
	r.load.ids = len(given)
	return r, refused
}

func malformedAccession(accession string) *refusal {
	return badRequest("Accession '" + accession + "' has invalid format. It should be a valid UniProtKB accession.")
}

func (c *uniProtCall) entry(accession string, fields selection) (reply, *refusal) {
	if !accessionForm.MatchString(accession) {
		return reply{}, malformedAccession(accession)
	}
	e := c.world.uniProt.entries[accession]
	if e == nil {
		e = c.world.stubOfSecondary(accession)
	}
	if e == nil {
		return reply{}, refuse(http.StatusNotFound, "Resource not found")
	}
	r := uniProtReply(http.StatusOK, fields.of(e))
	r.load.ids = 1
	if e.text("inactiveReason", "inactiveReasonType") == "MERGED" {
		r.status = http.StatusSeeOther
		c.header.Set("Location", uniProtPath+e.text("inactiveReason", "mergeDemergeTo")+"?from="+accession)
	}
	return r, nil
}

// stubOfSecondary makes the stub that UniProt has for a secondary accession and
// a world may lack. It is nil if no entry lists the accession.
func (w *World) stubOfSecondary(accession string) *uniProtEntry {
	all := w.uniProt.all()
	var owners []string
	for _, u := range w.matchTerm(searchTerm{field: "sec_acc", value: accession}) {
		if !all[u].isIsoform() {
			owners = append(owners, all[u].accession)
		}
	}
	if owners == nil {
		return nil
	}
	e, _ := parseUniProtEntry(mustMarshal(inactiveStub(accession, owners...))) // the caller has checked the accession
	return e
}

// A jsonObject is JSON that is about to be marshalled.
type jsonObject = map[string]any

// inactiveStub is deleted, merged or demerged by the number of its successors.
func inactiveStub(accession string, successors ...string) jsonObject {
	reason := jsonObject{"inactiveReasonType": "DEMERGED", "mergeDemergeTo": successors}
	switch len(successors) {
	case 0:
		reason = jsonObject{"inactiveReasonType": "DELETED", "deletedReason": "Deleted from sequence source (EMBL)"}
	case 1:
		reason["inactiveReasonType"] = "MERGED"
	}
	return jsonObject{"entryType": "Inactive", "primaryAccession": accession, "annotationScore": 0, "inactiveReason": reason}
}

// page answers with the part of hits that the size and cursor ask for. question
// is the query or list that the cursor has to have come from.
func (c *uniProtCall) page(question string, hits []*uniProtEntry, size int, fields selection) (reply, *refusal) {
	if c.form.Has("size") {
		var err error
		if size, err = strconv.Atoi(c.form.Get("size")); err != nil || size < 0 || size > maxUniProtPage {
			return reply{}, badRequest(fmt.Sprintf("'size' must be a number from 0 to %d", maxUniProtPage))
		}
	}
	start, ok := cursorPosition(question, c.form.Get("cursor"))
	if !ok {
		return reply{}, badRequest("The cursor does not belong to this request")
	}
	start = min(start, len(hits))
	end := min(start+size, len(hits))
	c.header.Set("X-Total-Results", strconv.Itoa(len(hits)))
	if size > 0 && end < len(hits) {
		next := maps.Clone(c.form)
		next.Set("cursor", cursorAt(question, end))
		next.Set("size", strconv.Itoa(size))
		// The commas are left raw, as at UniProt, which breaks a client that
		// splits the header on them.
		params := strings.NewReplacer("%2C", ",", "+", "%20").Replace(next.Encode())
		c.header.Set("Link", "<"+c.base+c.resource+"?"+params+`>; rel="next"`)
	}
	results := rawMember("results", rawJoin('[', each(hits[start:end], fields.of), ']'))
	r := uniProtReply(http.StatusOK, rawJoin('{', [][]byte{results}, '}'))
	r.load.hits = end - start
	return r, nil
}

// cursorAt hides the position and ties it to the question, so that a client can
// neither make a cursor up nor reuse one.
func cursorAt(question string, position int) string {
	sum := crc32.ChecksumIEEE(fmt.Append(nil, question, position))
	return strconv.FormatUint(uint64(sum)<<32|uint64(sum^uint32(position)), 36)
}

func cursorPosition(question, cursor string) (int, bool) {
	if cursor == "" {
		return 0, true
	}
	n, err := strconv.ParseUint(cursor, 36, 64)
	position := int(uint32(n>>32) ^ uint32(n))
	return position, err == nil && cursor == cursorAt(question, position)
}
