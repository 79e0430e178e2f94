package standin

import (
	"slices"
	"strconv"
)

const (
	defaultRetMax = 20     // NBK25499
	maxRetMax     = 10_000 // NBK25499; also the cap of EFetch and of ESummary in XML

	// ceiling is how many hits of a PubMed or PMC search can be reached by
	// any means. The manual says 10,000, but the service stops one short.
	ceiling = 9_999

	errPastCeiling = serviceError("Search Backend failed: 'retstart' cannot be larger than 9998. " +
		"ESearch can only retrieve the first 9,999 records matching the query.")
)

func hasCeiling(t *table) bool { return t.name == "pubmed" || t.name == "pmc" }

// A searchResult is what ESearch has to say, in either format.
type searchResult struct {
	*query
	count, start     int
	ids              []string
	queryKey, webEnv string
	translation      string
	messages         []string
}

func (c *call) esearch() (reply, error) {
	t, err := c.database("db")
	if err != nil {
		return reply{}, err
	}
	r := searchResult{query: &query{call: c, table: t, defaultTag: c.get("field")}, start: c.count("retstart", 0)}
	if hasCeiling(t) && r.start >= ceiling {
		return reply{}, errPastCeiling
	}
	hits, err := c.search(r.query)
	if err != nil {
		return reply{}, err
	}
	if t.holdsSequences() {
		hits.uids = where(hits.uids, func(u uid) bool { return !t.lacksGI(u) })
	}
	r.count, r.translation = len(hits.uids), hits.translation
	if hits.dropped() {
		r.translation = "(" + c.get("term") + ")"
	}
	if c.keyword("rettype") == "count" {
		if c.wantsJSON() {
			return c.json(member{"esearchresult", object{{"count", strconv.Itoa(r.count)}}}), nil
		}
		return c.xml(leaf("Count", r.count)), nil
	}

	size := c.count("retmax", defaultRetMax)
	if hasCeiling(t) && r.start+size > ceiling {
		size = ceiling - r.start
		r.messages = append(r.messages,
			"Restrictions achieved. start and count adjusted to "+strconv.Itoa(r.start)+", "+strconv.Itoa(size))
	}
	if r.count == 0 {
		r.messages = append(r.messages, "No items found.")
	}
	r.ids = c.spell(t, page(newestFirst(hits.uids), r.start, min(size, maxRetMax)))
	r.ids = page(r.ids, c.skip, len(r.ids))
	c.load.hits = len(r.ids)
	if c.keyword("usehistory") == "y" {
		r.queryKey = c.save(t, hits.uids)
		r.webEnv = c.webEnv
	}
	if c.wantsJSON() {
		return c.json(member{"esearchresult", r.object()}), nil
	}
	return c.xml(r.elements()...), nil
}

// search runs the term, narrowed by the parameters that act as further terms.
func (c *call) search(q *query) (operand, error) {
	term, key := c.get("term"), c.get("query_key")
	if term == "" && key == "" {
		return operand{}, serviceError("Empty term and query_key - nothing todo")
	}
	hits, err := q.run(term)
	if err != nil {
		return operand{}, err
	}
	if key != "" {
		hits = combine(q.savedSet(key), "AND", hits)
	}
	from, to := c.get("mindate"), c.get("maxdate")
	if c.get("reldate") != "" || from != "" && to != "" && c.keyword("datetype") != "pdat" {
		return operand{}, notImitated("dates other than the year of publication")
	}
	// One bound without the other is ignored.
	if from != "" && to != "" && !hits.dropped() {
		hits = combine(hits, "AND", q.value(token{text: from + ":" + to, tag: "PDAT"}))
	}
	return hits, q.lostSet
}

func (r searchResult) object() object {
	o := object{
		{"count", strconv.Itoa(r.count)}, {"retmax", strconv.Itoa(len(r.ids))}, {"retstart", strconv.Itoa(r.start)},
	}
	if r.queryKey != "" {
		o = append(o, member{"querykey", r.queryKey}, member{"webenv", r.webEnv})
	}
	o = append(o, member{"idlist", r.ids}, member{"translationset", list{}}, member{"querytranslation", r.translation})
	if len(r.phrasesNotFound)+len(r.fieldsNotFound) > 0 {
		o = append(o, member{"errorlist", object{
			{"phrasesnotfound", listOf("", r.phrasesNotFound)}, {"fieldsnotfound", listOf("", r.fieldsNotFound)},
		}})
	}
	if len(r.phrasesIgnored)+len(r.quotedNotFound)+len(r.messages) > 0 {
		o = append(o, member{"warninglist", object{
			{"phrasesignored", listOf("", r.phrasesIgnored)},
			{"quotedphrasesnotfound", listOf("", r.quotedNotFound)},
			{"outputmessages", listOf("", r.messages)},
		}})
	}
	return o
}

func (r searchResult) elements() []element {
	return []element{
		leaf("Count", r.count), leaf("RetMax", len(r.ids)), leaf("RetStart", r.start),
		leaf("QueryKey", r.queryKey).optional(), leaf("WebEnv", r.webEnv).optional(),
		branch("IdList", leaves("Id", r.ids)...),
		branch("TranslationSet"),
		leaf("QueryTranslation", r.translation),
		branch("ErrorList", slices.Concat(
			leaves("PhraseNotFound", r.phrasesNotFound), leaves("FieldNotFound", r.fieldsNotFound))...).optional(),
		branch("WarningList", slices.Concat(
			leaves("PhraseIgnored", r.phrasesIgnored), leaves("QuotedPhraseNotFound", r.quotedNotFound),
			leaves("OutputMessage", r.messages))...).optional(),
	}
}
