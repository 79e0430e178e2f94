package main

import (
	"database/sql"
	"errors"
	"net/url"
	"strings"

	"github.com/elq/elq/elink"
)

// An ontology has the Gene Ontology's terms by their local ids.
type ontology map[string]*term

type term struct {
	name, aspect string
	parents      [][2]string // id and relation
	doc          *elink.Node // once it is in the demo
}

// readOntology reads GO.sqlite of Bioconductor's GO.db.
func readOntology(path string) (terms ontology, err error) {
	db, err := sql.Open("sqlite", "file:"+url.PathEscape(path)+"?mode=ro&immutable=1")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	rows, err := db.Query(`
		select t.go_id, t.term, t.ontology, coalesce(p.go_id, ''), coalesce(r.relationship_type, '')
		from go_term t
		left join (select * from go_bp_parents union all select * from go_mf_parents union all select * from go_cc_parents) r on r._id = t._id
		left join go_term p on p._id = r._parent_id
		order by 1, 4`)
	if err != nil {
		return nil, err
	}
	aspects := map[string]string{"BP": "biological_process", "MF": "molecular_function", "CC": "cellular_component"}
	relations := map[string]string{"isa": "is_a", "part of": "part_of"}
	terms = ontology{}
	for rows.Next() {
		var id, name, aspect, parent, relation string
		if err := rows.Scan(&id, &name, &aspect, &parent, &relation); err != nil {
			return nil, err
		}
		if id = strings.TrimPrefix(id, "GO:"); terms[id] == nil {
			terms[id] = &term{name: name, aspect: aspects[aspect]}
		}
		if parent, isTerm := strings.CutPrefix(parent, "GO:"); isTerm && relations[relation] != "" {
			terms[id].parents = append(terms[id].parents, [2]string{parent, relations[relation]})
		}
	}
	return terms, rows.Err()
}

// state adds a term and its ancestors in QuickGO's shape. Of the ancestors that
// QuickGO would list it keeps the parents, which are all that a rule accepts.
func (o ontology) state(s *stated, source *elink.Source, id string) {
	t := o[id]
	if t.doc != nil {
		return
	}
	t.doc = (&elink.Node{}).Add("name", t.name).Add("aspect", t.aspect)
	s.document(source, id, t.doc)
	for _, parent := range t.parents {
		o.state(s, source, parent[0])
		o[parent[0]].doc.Append("children").Add("id", source.CURIE(id)).Add("relation", parent[1])
		s.link(source, id, "ancestors", source, parent[0])
	}
}
