package elink

import (
	"fmt"
	"math"
	"strconv"
	"sync"

	"github.com/antchfx/xpath"
)

// An XPath is a compiled XPath 1.0 expression. Its context node is the
// document or sub-element that it is applied to. It is safe for concurrent use.
type XPath struct {
	text string
	// The library keeps evaluation state inside an expression, so each
	// goroutine borrows one.
	compiled sync.Pool
}

// CompileXPath checks and compiles an expression.
func CompileXPath(text string) (*XPath, error) {
	first, err := xpath.Compile(text)
	if err != nil {
		return nil, err
	}
	x := &XPath{text: text}
	x.compiled.New = func() any { return xpath.MustCompile(text) }
	x.compiled.Put(first)
	return x, nil
}

func (x *XPath) String() string { return x.text }

// Nodes returns the nodes that the expression selects. A string, number or
// truth value comes as one node with that text, unless it is empty, NaN or false.
func (x *XPath) Nodes(context *Node) (nodes []*Node, err error) {
	err = x.evaluate(context, func(result any) {
		text := ""
		switch v := result.(type) {
		case *xpath.NodeIterator:
			for v.MoveNext() {
				if nav, ok := v.Current().(*navigator); ok {
					nodes = append(nodes, nav.current())
				}
			}
		case string:
			text = v
		case float64:
			if !math.IsNaN(v) {
				text = strconv.FormatFloat(v, 'f', -1, 64)
			}
		case bool:
			if v {
				text = "true"
			}
		}
		if text != "" {
			nodes = []*Node{{Name: TextName, Text: text}}
		}
	})
	return nodes, err
}

// Strings returns the text of each node that [XPath.Nodes] returns.
func (x *XPath) Strings(context *Node) ([]string, error) {
	nodes, err := x.Nodes(context)
	texts := make([]string, len(nodes))
	for i, n := range nodes {
		texts[i] = n.Value()
	}
	return texts, err
}

// Holds returns the expression's value as XPath's boolean() would. A nil
// expression holds of everything.
func (x *XPath) Holds(context *Node) (holds bool, err error) {
	if x == nil {
		return true, nil
	}
	err = x.evaluate(context, func(result any) {
		switch v := result.(type) {
		case *xpath.NodeIterator:
			holds = v.MoveNext()
		case string:
			holds = v != ""
		case float64:
			holds = v != 0 && !math.IsNaN(v)
		case bool:
			holds = v
		}
	})
	return holds, err
}

func (x *XPath) evaluate(context *Node, use func(any)) (err error) {
	// The library reports a type error, such as sum("a"), by panicking.
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("XPath %s: %v", x.text, r)
		}
	}()
	expr, _ := x.compiled.Get().(*xpath.Expr)
	use(expr.Evaluate(&navigator{at: &place{node: context}}))
	x.compiled.Put(expr)
	return nil
}

// A place is a node and the way to it. Nodes have no parent pointers, so that
// documents can be shared and stay small.
type place struct {
	node   *Node
	parent *place
	index  int // among the parent's children
}

// navigator shows a Node to the XPath library. The text of a leaf appears as
// its one child.
type navigator struct {
	at     *place
	inText bool
}

func (v *navigator) current() *Node { return v.at.node }

func (v *navigator) NodeType() xpath.NodeType {
	switch {
	case v.inText || v.at.node.Name == TextName:
		return xpath.TextNode
	case v.at.node.isAttribute():
		return xpath.AttributeNode
	}
	return xpath.ElementNode
}

func (v *navigator) LocalName() string {
	if v.at.node.isAttribute() {
		return v.at.node.Name[1:]
	}
	return v.at.node.Name
}

func (v *navigator) Prefix() string { return "" }
func (v *navigator) Value() string  { return v.at.node.Value() }

func (v *navigator) Copy() xpath.NodeNavigator {
	c := *v
	return &c
}

func (v *navigator) MoveTo(other xpath.NodeNavigator) bool {
	o, ok := other.(*navigator)
	if ok {
		*v = *o
	}
	return ok
}

func (v *navigator) MoveToRoot() {
	for v.inText = false; v.at.parent != nil; {
		v.at = v.at.parent
	}
}

func (v *navigator) MoveToParent() bool {
	switch {
	case v.inText:
		v.inText = false
	case v.at.parent != nil:
		v.at = v.at.parent
	default:
		return false
	}
	return true
}

// seek moves to the first child of parent, from index on and in this
// direction, that is an attribute or is not.
func (v *navigator) seek(parent *place, index, step int, attribute bool) bool {
	if parent == nil || v.inText {
		return false
	}
	for children := parent.node.Children; index >= 0 && index < len(children); index += step {
		if children[index].isAttribute() == attribute {
			v.at = &place{children[index], parent, index}
			return true
		}
	}
	return false
}

func (v *navigator) MoveToNextAttribute() bool {
	if v.at.node.isAttribute() {
		return v.seek(v.at.parent, v.at.index+1, 1, true)
	}
	return v.seek(v.at, 0, 1, true)
}

func (v *navigator) MoveToChild() bool {
	if v.NodeType() != xpath.ElementNode {
		return false
	}
	if v.at.node.Text != "" {
		v.inText = true
		return true
	}
	return v.seek(v.at, 0, 1, false)
}

func (v *navigator) MoveToFirst() bool    { return v.seek(v.at.parent, 0, 1, false) }
func (v *navigator) MoveToNext() bool     { return v.seek(v.at.parent, v.at.index+1, 1, false) }
func (v *navigator) MoveToPrevious() bool { return v.seek(v.at.parent, v.at.index-1, -1, false) }
