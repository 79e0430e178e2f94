package rest

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"iter"
	"net/http"
	"net/url"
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
	sum          [sha256.Size]byte // of its body
}

// pages yields each page of a request. It is an error if they do not add up to
// the total that the service gives.
func (s *source) pages(ctx context.Context, r *elink.Request, template string) iter.Seq2[*page, error] {
	return func(yield func(*page, error) bool) {
		var seen, pages, total int
		visited, bodies := map[string]bool{}, map[[sha256.Size]byte]bool{}
		numbered := func(n int) string { return strings.ReplaceAll(template, "{page}", strconv.Itoa(n)) }
		for n, path := 1, numbered(1); path != ""; n++ {
			p := &page{}
			visited[path] = true
			err := s.client.Get(ctx, path, func(reply sources.Reply) error { return s.decode(p, r, reply, n == 1) })
			seen, pages, total = seen+len(p.records), max(pages, p.pages), max(total, p.total)
			next := s.within(path, p.next)
			switch path = ""; {
			case err != nil:
			case len(p.records) > 0 && bodies[p.sum]:
				err = fmt.Errorf("%s gave an earlier page again as page %d", s.name, n)
			case n < pages && len(p.records) > 0:
				path = numbered(n + 1)
			case p.next != "" && (next == "" || visited[next]):
				err = fmt.Errorf("%s's link to the next page leaves its endpoint or goes round in a circle: %.200s", s.name, p.next)
			case p.next != "":
				path = next
			case seen < total || n < pages || p.unknown && n > 1:
				err = fmt.Errorf("%s's pages end early, after %d records", s.name, seen)
			}
			if bodies[p.sum] = true; !yield(p, err) || err != nil {
				return
			}
		}
	}
}

// within returns the path under the endpoint that a link on a page leads to, or ""
// if it leads elsewhere. The link can be relative.
func (s *source) within(path, link string) string {
	base, err := url.Parse(s.client.Endpoint() + path)
	if err != nil {
		return ""
	}
	target, err := base.Parse(link)
	if err != nil {
		return ""
	}
	if inside, ok := strings.CutPrefix(target.String(), s.client.Endpoint()); ok {
		return inside
	}
	return ""
}

func (s *source) decode(p *page, r *elink.Request, reply sources.Reply, isFirst bool) error {
	if *p = (page{unknown: slices.Contains(r.Unknown, reply.Status), sum: sha256.Sum256(reply.Body)}); p.unknown {
		return nil
	}
	fault := func(message string) error {
		return &sources.ReplyError{Service: s.name, Status: reply.Status, Message: message}
	}
	root, err := Parse(reply.Body)
	if reply.Status != http.StatusOK {
		return fault(complaint(root))
	} else if err != nil {
		return fault("the reply is cut short or malformed: " + err.Error())
	}
	first := func(x *elink.XPath) (text string) {
		if x != nil && err == nil {
			var texts []string
			texts, err = x.Strings(root)
			text = cmp.Or(texts...)
		}
		return text
	}
	var noPages, noTotal error
	p.pages, noPages = strconv.Atoi(first(r.Pages))
	p.total, noTotal = strconv.Atoi(first(r.Total))
	p.next, p.records = cmp.Or(first(r.Next), reply.NextPage()), []*elink.Node{root}
	if r.Records != nil && err == nil {
		var elements []elink.Element
		elements, err = r.Records.Select(root)
		p.records = nil
		for _, e := range elements {
			p.records = append(p.records, e.Node)
		}
	}
	// A reply that is not the expected one must not pass for one with nothing in it.
	switch {
	case err != nil:
		return &sources.FatalError{Err: err}
	case reportsError(root) && (len(p.records) == 0 || r.Records == nil && holdsOnlyError(root)):
		return fault("the reply is an error: " + complaint(root))
	case isFirst && r.Total != nil && noTotal != nil:
		return fault(fmt.Sprintf("the reply has no whole number at %s", r.Total))
	case isFirst && r.Pages != nil && noPages != nil && (noTotal != nil || p.total > len(p.records)):
		return fault(fmt.Sprintf("the reply has no whole number at %s", r.Pages))
	}
	return nil
}

// complaint returns what a reply says is wrong, from where services commonly put it.
func complaint(root *elink.Node) string {
	for _, name := range []string{"message", "error", "errors", "messages", "detail"} {
		if text := root.Child(name).Value(); text != "" {
			return text
		}
	}
	return root.Value()
}

func reportsError(root *elink.Node) bool {
	text := cmp.Or(root.Child("error"), root.Child("errors")).Value()
	return strings.EqualFold(root.Name, "error") || text != "" && text != "false" && text != "0"
}

// holdsOnlyError tells an error from a record that has a member called error.
func holdsOnlyError(root *elink.Node) bool {
	parts := []string{"error", "errors", "message", "messages", "detail", "status", "code", "success", "url", "path", "timestamp"}
	return strings.EqualFold(root.Name, "error") || !slices.ContainsFunc(root.Children, func(n *elink.Node) bool { return !slices.Contains(parts, n.Name) })
}

// Parse reads a reply that is JSON or XML. The members of a JSON array at the top
// become elements called item.
func Parse(body []byte) (*elink.Node, error) {
	body = bytes.TrimSpace(bytes.TrimPrefix(body, []byte("\ufeff")))
	if bytes.HasPrefix(body, []byte("<")) {
		root, err := elink.ParseXML(body)
		if err == nil && strings.EqualFold(root.Name, "html") {
			return nil, fmt.Errorf("a web page came instead of data: %s", root.Value())
		}
		return root, err
	}
	if bytes.HasPrefix(body, []byte("[")) {
		body = slices.Concat([]byte(`{"item":`), body, []byte("}"))
	} else if !bytes.HasPrefix(body, []byte("{")) {
		return nil, fmt.Errorf("%.60q is not XML, or a JSON object or array", body)
	}
	root := &elink.Node{}
	if err := root.UnmarshalJSON(body); err != nil {
		return nil, err
	}
	return root, nil
}
