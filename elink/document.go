package elink

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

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

// UnmarshalJSON reads a JSON value as the content of n. A member becomes a
// child, and an array one child an element. Numbers keep their spelling.
func (n *Node) UnmarshalJSON(data []byte) error {
	dec := json.NewDecoder(bytes.NewReader(data))
	dec.UseNumber()
	var parent Node
	if err := parent.readJSON(dec, n.Name, 0); err != nil {
		return err
	}
	if _, err := dec.Token(); err != io.EOF {
		return errors.New("text follows the JSON value")
	}
	if len(parent.Children) != 1 {
		return errors.New("a document is one JSON object")
	}
	*n = *parent.Children[0]
	return nil
}

// readJSON appends the next value to n's children under this name.
func (n *Node) readJSON(dec *json.Decoder, name string, depth int) error {
	if depth > maxDepth {
		return fmt.Errorf("JSON is nested more than %d deep", maxDepth)
	}
	token, err := dec.Token()
	if err != nil {
		return err
	}
	switch token {
	case nil:
		return nil
	case json.Delim('['):
		for err == nil && dec.More() {
			err = n.readJSON(dec, name, depth+1)
		}
	case json.Delim('{'):
		child := n.Append(name)
		for err == nil && dec.More() {
			if token, err = dec.Token(); err == nil {
				key, _ := token.(string) // the decoder allows nothing else here
				err = child.readJSON(dec, key, depth+1)
			}
		}
	default:
		text, ok := token.(string)
		if !ok {
			text = fmt.Sprint(token)
		}
		n.Children = append(n.Children, &Node{Name: name, Text: text})
		return nil
	}
	if err == nil {
		_, err = dec.Token()
	}
	return err
}

// MarshalJSON writes the content of n so that UnmarshalJSON restores it. Order
// is kept, so a name that recurs after another appears as a member twice.
func (n *Node) MarshalJSON() ([]byte, error) {
	var b bytes.Buffer
	enc := json.NewEncoder(&b)
	enc.SetEscapeHTML(false)
	n.writeJSON(&b, func(s string) {
		_ = enc.Encode(s)       // a string into a buffer cannot fail
		b.Truncate(b.Len() - 1) // the encoder's newline
	})
	return b.Bytes(), nil
}

func (n *Node) writeJSON(b *bytes.Buffer, writeString func(string)) {
	if len(n.Children) == 0 {
		writeString(n.Text)
		return
	}
	b.WriteByte('{')
	for i, c := range n.Children {
		afterTwin := i > 0 && n.Children[i-1].Name == c.Name
		beforeTwin := i+1 < len(n.Children) && n.Children[i+1].Name == c.Name
		if i > 0 {
			b.WriteByte(',')
		}
		if !afterTwin {
			writeString(c.Name)
			b.WriteByte(':')
			if beforeTwin {
				b.WriteByte('[')
			}
		}
		c.writeJSON(b, writeString)
		if afterTwin && !beforeTwin {
			b.WriteByte(']')
		}
	}
	b.WriteByte('}')
}
