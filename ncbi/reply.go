package ncbi

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/sources"
)

// An Error is a failure that NCBI reported, or a reply that makes no sense.
type Error struct {
	Tool    string // such as "elink"
	Status  int    // often 200
	Message string
}

func (e *Error) Error() string {
	if e.Status == http.StatusOK {
		return fmt.Sprintf("%s: %s", e.Tool, e.Message)
	}
	return fmt.Sprintf("%s: HTTP %d: %s", e.Tool, e.Status, e.Message)
}

// Messages that the client acts on.
const (
	badKey  = "api key invalid"
	badID   = "failed to understand id"
	lostSet = "unable to obtain query"
)

// lastingFaults are the messages that blame the request. The status cannot
// tell: a back end's time-out comes as a 400, and a bad id as a 200.
var lastingFaults = []string{
	badKey, badID, lostSet, mergedLinks, otherDatabase, unreadRecord, "invalid db name", "invalid uid", "parameter is required", "parameter is empty",
	"neither query_key nor id", "empty id list", "invalid value", "outside of sequence range", "too many uids",
	"cannot be larger than", "can not retrieve dbinfo",
}

func (e *Error) says(message string) bool {
	return strings.Contains(strings.ToLower(e.Message), message)
}

// Temporary reports whether the same request may yet succeed.
func (e *Error) Temporary() bool {
	passing := e.Status >= 500 || slices.Contains([]int{http.StatusOK, http.StatusBadRequest, http.StatusRequestTimeout, http.StatusTooManyRequests}, e.Status)
	return passing && !slices.ContainsFunc(lastingFaults, e.says)
}

func said(err error, message string) bool {
	var e *Error
	return errors.As(err, &e) && e.says(message)
}

// attribute turns a decoder's complaint into an [Error].
func (c *Client) attribute(err error, tool string, status int) error {
	if err == nil {
		return nil
	}
	const longest = 300
	message := strings.Join(strings.Fields(err.Error()), " ")
	if strings.Contains(strings.ToLower(message), badKey) {
		return &sources.FatalError{Err: fmt.Errorf("NCBI refused the key in NCBI_API_KEY: %w", &Error{tool, status, "API key invalid"})}
	}
	// The reply has lost the key already, unless decoding has only now spelt it out.
	for _, secret := range []string{c.config.APIKey, url.QueryEscape(c.config.APIKey), c.config.Email} {
		if secret != "" {
			message = strings.ReplaceAll(message, secret, "[hidden]")
		}
	}
	if len(message) > longest {
		message = strings.ToValidUTF8(message[:longest], "") + "..."
	}
	return &Error{tool, status, message}
}

// readReply returns the tree of a reply that is whole and reports no failure at
// its top. It goes by the body and not by what was asked for, since NCBI answers
// some requests for JSON with XML or text. A JSON reply's root has no name.
func readReply(reply sources.Reply) (*elink.Node, error) {
	body := bytes.TrimSpace(reply.Body)
	var root *elink.Node
	var err error
	switch {
	case reply.Status >= 300 && reply.Status < 400:
		return nil, fmt.Errorf("redirected to %q; if that is right, make it the endpoint", reply.Header.Get("Location"))
	case len(body) == 0:
		return nil, errors.New("the reply is empty")
	case body[0] == '{':
		root = &elink.Node{}
		err = root.UnmarshalJSON(body)
	case htmlPage.Match(body[:min(len(body), 500)]):
		return nil, errors.New("a web page came instead of data: " + htmlTag.ReplaceAllString(string(body), " "))
	case body[0] == '<':
		root, err = elink.ParseXML(body)
	default:
		return nil, errors.New(plainError(string(body)))
	}
	if err != nil {
		// A raw newline in an error string is what most often breaks the JSON.
		if m := brokenJSONError.FindSubmatch(body); m != nil {
			return nil, errors.New(string(m[1]))
		}
		return nil, fmt.Errorf("the reply is cut short or malformed: %w", err)
	}
	if err := reported(root); err != nil && !onlyInvalidUIDs(root) {
		return nil, err
	}
	if reply.Status != http.StatusOK {
		return nil, errors.New(http.StatusText(reply.Status))
	}
	return root, nil
}

var (
	htmlPage        = regexp.MustCompile(`(?i)^(<\?xml[^>]*>\s*)?<(!doctype )?html[\s>]`)
	htmlTag         = regexp.MustCompile(`(?s)<head>.*</head>|<[^>]*>`)
	brokenJSONError = regexp.MustCompile(`"(?:error|ERROR)"\s*:\s*"([^"]+)"`)
	letterSpaced    = regexp.MustCompile(` (?:\S {1,2}){8,}\S`)
)

// plainError undoes the two ways in which EFetch garbles its errors: URL
// encoding, and a space after every letter.
func plainError(text string) string {
	if decoded, err := url.QueryUnescape(text); err == nil && strings.HasPrefix(text, "+") {
		text = decoded
	}
	spaced := letterSpaced.FindString(text)
	words := strings.Split(spaced, "  ")
	for i, word := range words {
		words[i] = strings.ReplaceAll(word, " ", "")
	}
	return strings.Replace(text, spaced, " "+strings.Join(words, " "), 1)
}

// reported returns the failures that stand directly in n.
func reported(n *elink.Node) error {
	var messages []string
	for _, c := range n.Children {
		if strings.EqualFold(c.Name, "error") || c.Name == "esummaryresult" {
			messages = append(messages, strings.TrimSpace(c.Value()))
		}
	}
	if len(messages) == 0 {
		return nil
	}
	return errors.New(strings.Join(messages, "; "))
}

// onlyInvalidUIDs recognises ESummary's way of saying that some accessions are
// unknown. The rest of that reply is good.
func onlyInvalidUIDs(root *elink.Node) bool {
	isSummary := root.Child("result") != nil || strings.EqualFold(root.Name, "eSummaryResult")
	return isSummary && !slices.ContainsFunc(root.Children, func(c *elink.Node) bool {
		return strings.EqualFold(c.Name, "error") && !strings.HasPrefix(c.Value(), "Invalid uid")
	})
}

// lowerNames gives an XML reply the names of its JSON form, which are the same
// in lower case.
func lowerNames(n *elink.Node) *elink.Node {
	n.Name = strings.ToLower(n.Name)
	for _, c := range n.Children {
		lowerNames(c)
	}
	return n
}

// body returns the part of a reply that has this name: the root in XML, and a
// member in JSON.
func body(root *elink.Node, name string) (*elink.Node, error) {
	if lowerNames(root).Name != name {
		if root = root.Child(name); root == nil {
			return nil, fmt.Errorf("the reply has no %s", name)
		}
	}
	return root, reported(root)
}

// items returns the members of a list in either form. JSON repeats the list's
// name for each, and XML wraps them, each with the item's name.
func items(n *elink.Node, list, item string) []*elink.Node {
	var all []*elink.Node
	for _, c := range n.All(list) {
		if wrapped := c.All(item); len(wrapped) > 0 {
			all = append(all, wrapped...)
		} else if c.Text != "" || len(c.Children) > 0 {
			all = append(all, c)
		}
	}
	return all
}

func texts(lists ...[]*elink.Node) []string {
	var all []string
	for _, n := range slices.Concat(lists...) {
		all = append(all, strings.TrimSpace(n.Value()))
	}
	return all
}
