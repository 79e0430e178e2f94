package standin

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

// Replies are built as trees and not from tagged structs, because the element
// names and the types of values change with the database and the record.

// An element is an XML element with either text or children.
type element struct {
	name     string
	attrs    string
	text     string
	children []element
}

var xmlEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")

func branch(name string, children ...element) element {
	return element{name: name, children: children}
}

func leaf(name string, value any) element {
	return element{name: name, text: fmt.Sprint(value)}
}

func leaves(name string, values []string) []element {
	return each(values, func(v string) element { return leaf(name, v) })
}

func (e element) attr(name, value string) element {
	e.attrs += " " + name + `="` + xmlEscaper.Replace(value) + `"`
	return e
}

func (e *element) add(children ...element) { e.children = append(e.children, children...) }

// optional returns e, or an element that writes nothing if e is empty.
func (e element) optional() element {
	if e.text == "" && len(e.children) == 0 {
		return element{}
	}
	return e
}

// write puts each element on its own line, which EDirect's scripts rely on.
func (e element) write(b *bytes.Buffer, indent string) {
	if e.name == "" {
		return
	}
	b.WriteString(indent + "<" + e.name + e.attrs + ">" + xmlEscaper.Replace(e.text))
	if len(e.children) > 0 {
		b.WriteByte('\n')
		deeper := indent + "\t"
		for _, child := range e.children {
			child.write(b, deeper)
		}
		b.WriteString(indent)
	}
	b.WriteString("</" + e.name + ">\n")
}

// An object is a JSON object that keeps its order, and its repeated names:
// ESummary repeats a member when an id is asked for twice. Names are written in
// lower case, which is how NCBI derives its JSON from its XML.
type object []member

// A member's value is an object, a list, or anything that encoding/json takes.
type member struct {
	name  string
	value any
}

// A list is a JSON array. item names its elements where it is written as XML.
type list struct {
	item   string
	values []any
}

func listOf[T any](item string, values []T) list {
	return list{item, each(values, func(v T) any { return v })}
}

func writeJSON(b *bytes.Buffer, value any) {
	switch v := value.(type) {
	case object:
		b.WriteByte('{')
		for i, m := range v {
			if i > 0 {
				b.WriteByte(',')
			}
			// The one name that NCBI leaves in capitals.
			if m.name != "ERROR" {
				m.name = strings.ToLower(m.name)
			}
			writeJSON(b, m.name)
			b.WriteByte(':')
			writeJSON(b, m.value)
		}
		b.WriteByte('}')
	case list:
		b.WriteByte('[')
		for i, item := range v.values {
			if i > 0 {
				b.WriteByte(',')
			}
			writeJSON(b, item)
		}
		b.WriteByte(']')
	default:
		encoded, err := json.Marshal(v)
		if err != nil {
			panic(err) // only strings, numbers and slices of them get here
		}
		b.Write(encoded)
	}
}

// each maps f over in. The result is never nil, so it is [] in JSON.
func each[In, Out any](in []In, f func(In) Out) []Out {
	out := make([]Out, len(in))
	for i, v := range in {
		out[i] = f(v)
	}
	return out
}

// element returns the XML that NCBI would have derived m's JSON from.
func (m member) element() element {
	switch v := m.value.(type) {
	case object:
		return branch(m.name, each(v, member.element)...)
	case list:
		return branch(m.name, each(v.values, func(item any) element { return member{v.item, item}.element() })...)
	default:
		return leaf(m.name, v)
	}
}
