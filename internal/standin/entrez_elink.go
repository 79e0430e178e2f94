package standin

import (
	"cmp"
	"slices"
	"strings"
)

// A linkSet is the answer for one group of source records. Which of them led to
// which target is lost, so a client that needs the pairs sends groups of one.
type linkSet struct {
	sources []uid
	blocks  []linkBlock
}

type linkBlock struct {
	*linkType
	targets []uid
}

func (c *call) elink() (reply, error) {
	from, err := c.database("dbfrom")
	if err != nil {
		return reply{}, err
	}
	cmd := cmp.Or(c.keyword("cmd"), "neighbor")
	var present func(*table, linkSet) object
	switch cmd {
	case "neighbor":
		present = c.neighbors
	case "neighbor_history":
		present = c.neighborHistory
	case "acheck":
		present = c.availableLinks
	case "neighbor_score", "ncheck", "lcheck", "llinks", "llinkslib", "prlinks":
		return reply{}, notImitated("cmd=" + cmd)
	default:
		return reply{}, serviceError("Invalid command name " + cmd)
	}
	types, err := c.linkTypes(from, cmd)
	if err != nil {
		return reply{}, err
	}
	groups, err := c.sourceGroups(from)
	if err != nil {
		return reply{}, err
	}
	sets, err := c.linkSets(from, groups, types)
	if err != nil {
		return reply{}, err
	}
	presented := each(page(sets, c.skip, len(sets)), func(s linkSet) object { return present(from, s) })
	if c.wantsJSON() {
		return c.json(member{"linksets", listOf("", presented)}), nil
	}
	return c.xml(each(presented, linkSetElement)...), nil
}

// linkTypes returns the relations that the call asks about. A name that does
// not exist, or that leads to another database than db, selects none.
func (c *call) linkTypes(from *table, cmd string) ([]*linkType, error) {
	var target string
	var names []string
	if db := c.keyword("db"); db != "all" && (db != "" || cmd != "acheck") {
		to, err := c.database("db")
		if err != nil {
			return nil, err
		}
		target = to.name
	}
	if name := c.keyword("linkname"); name != "" && cmd != "acheck" {
		names = strings.Split(name, ",")
	}
	return slices.DeleteFunc(slices.Clone(linkTypes), func(lt *linkType) bool {
		return lt.from != from.name || target != "" && lt.to != target || names != nil && !slices.Contains(names, lt.name)
	}), nil
}

// sourceGroups returns one group for each id parameter, or one for a saved set.
//
// NCBI has been seen both to omit a bad id and to echo it as 0. Here a number
// with no record is omitted and anything else becomes 0, so that a client meets
// both and cannot pair answers by position.
func (c *call) sourceGroups(from *table) ([][]uid, error) {
	if key := c.get("query_key"); key != "" {
		set, err := c.savedSet(from, key)
		c.load.ids += len(set)
		return [][]uid{newestFirst(set)}, err
	}
	var groups [][]uid
	for _, param := range c.params["id"] {
		given := uidsOf(c.splitIDs(from, param))
		c.load.ids += len(given)
		if group := where(given, func(u uid) bool { return u == 0 || from.has(u) }); len(group) > 0 {
			groups = append(groups, group)
		}
	}
	switch {
	case c.load.ids == 0:
		return nil, serviceError("Empty id list - nothing todo")
	case len(groups) == 0:
		// No LinkSet at all would mean that the service had failed.
		return [][]uid{{0}}, nil
	}
	return groups, nil
}

func (c *call) linkSets(from *table, groups [][]uid, types []*linkType) ([]linkSet, error) {
	// The term filters only links within one database. Elsewhere it is ignored.
	q := query{call: c, table: from}
	filter, err := q.run(c.get("term"))
	if err != nil {
		return nil, err
	}
	var sets []linkSet
	for _, sources := range groups {
		set := linkSet{sources: sources}
		for _, lt := range types {
			targets := c.targets(lt, where(sources, from.has))
			if lt.to == from.name && !filter.dropped() {
				targets = intersection(targets, filter.uids)
			}
			if len(targets) > 0 {
				set.blocks = append(set.blocks, linkBlock{lt, targets})
			}
		}
		sets = append(sets, set)
	}
	return sets, nil
}

func (c *call) targets(lt *linkType, sources []uid) []uid {
	targets := union(each(sources, func(u uid) []uid { return c.world.follow(lt, u) })...)
	if lt.name == "pubmed_pubmed" {
		// A paper is similar to itself, and need not come first.
		return union(targets, setOf(sources))
	}
	return targets
}

func (c *call) neighbors(from *table, s linkSet) object {
	o := object{{"DbFrom", from.name}, {"ids", c.spell(from, s.sources)}}
	if len(s.blocks) == 0 {
		return o
	}
	return append(o, member{"linksetdbs", listOf("LinkSetDb", each(s.blocks, func(b linkBlock) object {
		c.load.links += len(b.targets)
		return object{{"DbTo", b.to}, {"LinkName", b.name}, {"links", c.spell(c.world.tables[b.to], newestFirst(b.targets))}}
	}))})
}

func (c *call) neighborHistory(from *table, s linkSet) object {
	o := object{{"DbFrom", from.name}, {"ids", c.spell(from, s.sources)}}
	if len(s.blocks) == 0 {
		return o
	}
	saved := each(s.blocks, func(b linkBlock) object {
		return object{{"DbTo", b.to}, {"LinkName", b.name}, {"QueryKey", c.save(c.world.tables[b.to], b.targets)}}
	})
	return append(o, member{"linksetdbhistories", listOf("LinkSetDbHistory", saved)}, member{"WebEnv", c.webEnv})
}

// availableLinks answers for each source alone, even within a merged group.
func (c *call) availableLinks(from *table, s linkSet) object {
	checked := each(s.sources, func(u uid) object {
		var infos []object
		for _, b := range s.blocks {
			if from.has(u) && len(c.targets(b.linkType, []uid{u})) > 0 {
				infos = append(infos, object{{"DbTo", b.to}, {"LinkName", b.name}, {"Priority", "128"}})
			}
		}
		return object{{"Id", c.spell(from, []uid{u})[0]}, {"linkinfos", listOf("LinkInfo", infos)}}
	})
	return object{{"DbFrom", from.name}, {"IdCheckList", object{{"idlinksets", listOf("IdLinkSet", checked)}}}}
}

func linkSetElement(o object) element { return branch("LinkSet", linkElements(o)...) }

// linkElements turns ELink's JSON into its XML. Unlike the other tools, it
// repeats elements without one around them.
func linkElements(o object) []element {
	var out []element
	for _, m := range o {
		switch v := m.value.(type) {
		case object:
			out = append(out, branch(m.name, linkElements(v)...))
		case list:
			for _, item := range v.values {
				inner, _ := item.(object)
				out = append(out, branch(v.item, linkElements(inner)...))
			}
		case []string:
			if m.name == "ids" {
				out = append(out, branch("IdList", leaves("Id", v)...))
			} else {
				out = append(out, each(v, func(id string) element { return branch("Link", leaf("Id", id)) })...)
			}
		default:
			out = append(out, m.element())
		}
	}
	return out
}
