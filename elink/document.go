package elink

import "strings"

// A Node is an element of a document: what a source says about one object,
// in one shape whether the service spoke JSON or XML.
//
// A node has either text or children. A child whose name starts with @ is an
// attribute, and one named #text is text that stands among elements.
type Node struct {
	Name     string
	Text     string
	Children []*Node
}

// TextName is the name of a node that holds text among sibling elements.
const TextName = "#text"

// maxDepth bounds the nesting of a document, and so the recursion over it.
// The deepest real records, Entrezgene's, stay under 40.
const maxDepth = 200

func (n *Node) isAttribute() bool { return n.Name != "" && n.Name[0] == '@' }

// Add appends a child for each text that is not empty, and returns n.
func (n *Node) Add(name string, texts ...string) *Node {
	for _, text := range texts {
		if text != "" {
			n.Children = append(n.Children, &Node{Name: name, Text: text})
		}
	}
	return n
}

// Append adds an empty child, and returns it.
func (n *Node) Append(name string) *Node {
	child := &Node{Name: name}
	n.Children = append(n.Children, child)
	return child
}

// Merge returns one document that has the children of all.
func Merge(docs ...*Node) *Node {
	if len(docs) == 1 {
		return docs[0]
	}
	merged := &Node{}
	for _, doc := range docs {
		merged.Children = append(merged.Children, doc.Children...)
	}
	return merged
}

// Child returns the first child with this name, or nil. n may be nil.
func (n *Node) Child(name string) *Node {
	if n != nil {
		for _, c := range n.Children {
			if c.Name == name {
				return c
			}
		}
	}
	return nil
}

// All returns the children with this name. n may be nil.
func (n *Node) All(name string) []*Node {
	var all []*Node
	if n != nil {
		for _, c := range n.Children {
			if c.Name == name {
				all = append(all, c)
			}
		}
	}
	return all
}

// Value returns all the text in and below n, without attributes. n may be nil.
func (n *Node) Value() string {
	if n == nil {
		return ""
	}
	if len(n.Children) == 0 {
		return n.Text
	}
	var b strings.Builder
	for _, c := range n.Children {
		if !c.isAttribute() {
			b.WriteString(c.Value())
		}
	}
	return b.String()
}
