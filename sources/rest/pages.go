package rest

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"iter"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/sources"
)

// A page is one reply.
type page struct {
	unknown      bool // its status says that there is no such object
	records      []*elink.Node
	pages, total int
	next         string
}

// pages yields each page of a request. It is an error if they do not add up to
// the total that the service gives.
func (s *source) pages(ctx context.Context, r *elink.Request, template string) iter.Seq2[*page, error] {
	return func(yield func(*page, error) bool) {
		seen, visited := 0, map[string]bool{}
		numbered := func(n int) string { return strings.ReplaceAll(template, "{page}", strconv.Itoa(n)) }
		for n, path := 1, numbered(1); path != ""; n++ {
			p := &page{}
			visited[path] = true
			err := s.client.Get(ctx, path, func(reply sources.Reply) error { return s.decode(p, r, reply) })
			inside, onEndpoint := strings.CutPrefix(p.next, s.client.Endpoint())
			switch seen, path = seen+len(p.records), ""; {
			case err != nil:
			case n < p.pages && len(p.records) > 0:
				path = numbered(n + 1)
			case p.next != "" && (!onEndpoint || visited[inside]):
				err = fmt.Errorf("%s's link to the next page leaves its endpoint or goes round in a circle: %.200s", s.name, p.next)
			case p.next != "":
				path = inside
			case seen < p.total || n < p.pages || p.unknown && n > 1:
				err = fmt.Errorf("%s's pages end early, after %d records", s.name, seen)
			}
			if !yield(p, err) || err != nil {
				return
			}
		}
	}
}

func (s *source) decode(p *page, r *elink.Request, reply sources.Reply) error {
	if *p = (page{unknown: slices.Contains(r.Unknown, reply.Status)}); p.unknown {
		return nil
	}
	root, err := Parse(reply.Body)
	if reply.Status != http.StatusOK {
		return &sources.ReplyError{Service: s.name, Status: reply.Status,
			Message: cmp.Or(root.Child("message").Value(), root.Child("error").Value(), root.Child("messages").Value(), root.Child("detail").Value())}
	} else if err != nil {
		return &sources.ReplyError{Service: s.name, Status: reply.Status, Message: "the reply is cut short or malformed: " + err.Error()}
	}
	first := func(x *elink.XPath) (text string) {
		if x != nil && err == nil {
			var texts []string
			texts, err = x.Strings(root)
			text = cmp.Or(texts...)
		}
		return text
	}
	p.pages, _ = strconv.Atoi(first(r.Pages))
	p.total, _ = strconv.Atoi(first(r.Total))
	p.next, p.records = cmp.Or(first(r.Next), reply.NextPage()), []*elink.Node{root}
	if r.Records != nil && err == nil {
		var elements []elink.Element
		elements, err = r.Records.Select(root)
		p.records = nil
		for _, e := range elements {
			p.records = append(p.records, e.Node)
		}
	}
	if err != nil {
		return &sources.FatalError{Err: err}
	}
	return nil
}

// Parse reads a reply that is JSON or XML. The members of a JSON array at the top
// become elements called item.
func Parse(body []byte) (*elink.Node, error) {
	body = bytes.TrimSpace(body)
	if bytes.HasPrefix(body, []byte("<")) {
		root, err := elink.ParseXML(body)
		if err == nil && strings.EqualFold(root.Name, "html") {
			return nil, fmt.Errorf("a web page came instead of data: %s", root.Value())
		}
		return root, err
	}
	if bytes.HasPrefix(body, []byte("[")) {
		body = slices.Concat([]byte(`{"item":`), body, []byte("}"))
	}
	root := &elink.Node{}
	if err := root.UnmarshalJSON(body); err != nil {
		return nil, err
	}
	return root, nil
}
