package standin

import (
	"fmt"
	"net/http"
	"slices"
)

// maxJSONSummaries is not in the manual, but the service enforces it.
const maxJSONSummaries = 500

const noSummary = "cannot get document summary"

func (c *call) esummary() (reply, error) {
	t, err := c.database("db")
	if err != nil {
		return reply{}, err
	}
	if len(c.params["id"]) > 1 {
		// Repeating id means something to ELink only.
		return htmlReply(http.StatusInternalServerError, "Server error!"), nil
	}
	if c.get("id") == "" && c.get("query_key") == "" {
		return reply{}, serviceError("Neither query_key nor id specified")
	}
	given, err := c.requested(t, maxRetMax)
	if err != nil {
		return reply{}, err
	}
	if !c.wantsJSON() {
		return c.xmlSummaries(t, given), nil
	}
	if len(given) > maxJSONSummaries {
		return c.json(member{"error", "Too many UIDs in request. Maximum number of UIDs is 500 for JSON format output."}), nil
	}
	return c.jsonSummaries(t, given), nil
}

// sift separates the numbers and known accessions from the rest, and complains
// about the first of those.
func (c *call) sift(given []givenID) (valid []givenID, complaint string) {
	c.load.ids = len(given)
	for i, id := range given {
		switch {
		case id.uid != 0:
			valid = append(valid, givenID{id.uid.String(), id.uid})
		case isDigits(id.text):
			valid = append(valid, id)
		case complaint == "":
			complaint = fmt.Sprintf("Invalid uid %s at position= %d", id.text, i)
		}
	}
	return valid, complaint
}

func (c *call) summary(t *table, u uid) object {
	if !t.has(u) {
		return object{{"error", noSummary}}
	}
	return summarizers[t.name](c.world, u, t.records[u])
}

func (c *call) jsonSummaries(t *table, given []givenID) reply {
	ids, complaint := c.sift(page(given, c.skip, len(given)))
	result := object{{"uids", each(ids, func(id givenID) string { return id.text })}}
	for _, id := range ids {
		result = append(result, member{id.text, append(object{{"uid", id.text}}, c.summary(t, id.uid)...)})
	}
	if complaint != "" {
		return c.json(member{"error", complaint}, member{"result", result})
	}
	return c.json(member{"result", result})
}

func (c *call) xmlSummaries(t *table, given []givenID) reply {
	ids, complaint := c.sift(given)
	e := envelopes["esummary"]
	root := branch(e.root, leaf("ERROR", complaint).optional())

	// The younger databases have no version 1.
	if c.get("version") == "2.0" || slices.Contains([]string{"gene", "medgen", "clinvar"}, t.name) {
		set := branch("DocumentSummarySet", leaf("DbBuild", dbBuild)).attr("status", "OK")
		for _, id := range ids {
			set.add(member{"DocumentSummary", c.summary(t, id.uid)}.element().attr("uid", id.text))
		}
		root.add(set)
		return xmlReply(eutilsDTD("esummary "+t.name, "20150202", "esummary_"+t.name), root)
	}
	for _, id := range ids {
		if t.has(id.uid) {
			root.add(branch("DocSum", append([]element{leaf("Id", id.text)}, each(c.summary(t, id.uid), item)...)...))
		} else {
			root.add(leaf("ERROR", "UID="+id.text+": "+noSummary))
		}
	}
	return xmlReply(e.doctype, root)
}

// version1Names lists the members that version 1 calls something else.
var version1Names = map[string]string{"Authors": "AuthorList", "PubType": "PubTypeList", "Slen": "Length"}

// item writes a member in version 1 of the XML, where every element is an Item.
func item(m member) element {
	e, kind := leaf("Item", m.value), "String"
	switch v := m.value.(type) {
	case int:
		kind = "Integer"
	case object:
		e, kind = branch("Item", each(v, item)...), "Structure"
	case list:
		kind = "List"
		e = branch("Item", each(v.values, func(value any) element { return item(flatten(member{v.item, value})) })...)
	}
	if old, ok := version1Names[m.name]; ok {
		m.name = old
	}
	return e.attr("Name", m.name).attr("Type", kind)
}

// flatten reduces an author or an article id to the string that version 1 has.
func flatten(m member) member {
	o, _ := m.value.(object)
	switch m.name {
	case "Author":
		return member{m.name, o[0].value}
	case "ArticleId":
		return member{fmt.Sprint(o[0].value), o[1].value}
	}
	return m
}
