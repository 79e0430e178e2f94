package elink

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// ParseXML reads a whole XML document and returns its root. A document that
// stops before the root's closing tag is an error. A comment is kept as an
// attribute named comment, since services report failures in them.
func ParseXML(data []byte) (*Node, error) {
	dec := xml.NewDecoder(bytes.NewReader(data))
	dec.Entity = xml.HTMLEntity
	dec.CharsetReader = func(charset string, r io.Reader) (io.Reader, error) {
		enc, err := htmlindex.Get(charset)
		if err != nil {
			return nil, err
		}
		return enc.NewDecoder().Reader(r), nil
	}
	top := &Node{}
	open := []*Node{top}
	for {
		token, err := dec.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
		parent := open[len(open)-1]
		switch t := token.(type) {
		case xml.StartElement:
			if len(open) > maxDepth {
				return nil, fmt.Errorf("XML is nested more than %d deep", maxDepth)
			}
			n := &Node{Name: t.Name.Local}
			for _, a := range t.Attr {
				n.Children = append(n.Children, &Node{Name: "@" + a.Name.Local, Text: a.Value})
			}
			parent.Children = append(parent.Children, n)
			open = append(open, n)
		case xml.EndElement:
			parent.tidyText()
			open = open[:len(open)-1]
		case xml.CharData:
			parent.addText(string(t))
		case xml.Comment:
			if parent != top {
				parent.Children = append(parent.Children, &Node{Name: "@comment", Text: string(t)})
			}
		}
	}
	top.tidyText()
	if len(top.Children) != 1 || top.Children[0].Name == TextName {
		return nil, errors.New("not one XML document")
	}
	return top.Children[0], nil
}

func (n *Node) addText(text string) {
	if last := len(n.Children) - 1; last >= 0 && n.Children[last].Name == TextName {
		n.Children[last].Text += text
		return
	}
	n.Children = append(n.Children, &Node{Name: TextName, Text: text})
}

// tidyText drops indentation, but keeps the spaces of mixed content, as in a
// title with two words in italics.
func (n *Node) tidyText() {
	isText := func(c *Node) bool { return c.Name == TextName }
	if !slices.ContainsFunc(n.Children, func(c *Node) bool { return isText(c) && strings.TrimSpace(c.Text) != "" }) {
		n.Children = slices.DeleteFunc(n.Children, isText)
	}
	if len(n.Children) == 1 && isText(n.Children[0]) {
		n.Text, n.Children = n.Children[0].Text, nil
	}
}
