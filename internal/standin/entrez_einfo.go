package standin

import (
	"maps"
	"slices"
	"strconv"
)

func (c *call) einfo() (reply, error) {
	var info member
	switch name := c.keyword("db"); {
	case name == "":
		names := append(slices.Collect(maps.Keys(c.world.tables)), "nucleotide")
		slices.Sort(names)
		info = member{"DbList", listOf("DbName", names)}
	case c.world.table(name) == nil:
		return reply{}, serviceError("Can not retrieve DbInfo for db=" + name)
	case c.wantsJSON():
		info = member{"DbInfo", list{values: []any{describe(c.world.table(name))}}}
	default:
		info = member{"DbInfo", describe(c.world.table(name))}
	}
	if c.wantsJSON() {
		return c.json(member{"einforesult", object{info}}), nil
	}
	return c.xml(info.element()), nil
}

// dbBuild takes the place of NCBI's build stamp, and tells whoever reads a
// reply where it came from.
const dbBuild = "stand-in"

func describe(t *table) object {
	var links []object
	for _, lt := range linkTypes {
		// This one works at NCBI although EInfo leaves it out.
		if lt.from == t.name && lt.name != "pubmed_pubmed_citedin" {
			links = append(links, object{{"Name", lt.name}, {"Menu", ""}, {"Description", ""}, {"DbTo", lt.to}})
		}
	}
	return object{
		{"DbName", t.name}, {"MenuName", t.name}, {"Description", ""}, {"DbBuild", dbBuild},
		{"Count", strconv.Itoa(len(t.records))}, {"LastUpdate", ""},
		{"FieldList", listOf("Field", each(fieldsOf(t), describeField))},
		{"LinkList", listOf("Link", links)},
	}
}

func describeField(f *field) object {
	flag := map[bool]string{true: "Y", false: "N"}
	return object{
		{"Name", f.names[0]}, {"FullName", f.names[1]}, {"Description", ""}, {"TermCount", ""},
		{"IsDate", flag[f.kind == year]},
		{"IsNumerical", flag[f.kind == number || f.kind == ownUID]},
		{"SingleToken", flag[f.kind != freeText && f.kind != everyField]},
		{"Hierarchy", flag[f.kind == organism]},
		{"IsHidden", flag[f.kind == ownUID]},
	}
}
