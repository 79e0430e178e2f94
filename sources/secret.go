package sources

import (
	"bytes"
	"encoding/json"
	"errors"
	"html"
	"net/url"
	"slices"
	"strings"
)

const (
	struck = "[key]"
	// minDistinct is the length from which text is taken to be the key, and not data
	// that happens to be the same. NCBI's keys have 36 characters.
	minDistinct = 8
)

// A secret strikes a key from what a service says, which repeats it in errors.
// The zero value strikes nothing.
type secret struct {
	key   string
	forms []string // longest first, since one may hold another
}

func newSecret(key string) secret {
	s := secret{key: key}
	if key == "" {
		return s
	}
	for _, cased := range []string{key, strings.ToLower(key), strings.ToUpper(key)} {
		quoted, _ := json.Marshal(cased) // a string always encodes
		inJSON := string(quoted[1 : len(quoted)-1])
		spaced := strings.Join(strings.Split(cased, ""), " ") // as EFetch garbles its errors
		s.forms = append(s.forms, cased, url.QueryEscape(cased), url.PathEscape(cased), html.EscapeString(cased),
			inJSON, strings.ReplaceAll(inJSON, "/", `\/`), spaced, url.QueryEscape(spaced))
	}
	slices.Sort(s.forms)
	s.forms = slices.Compact(s.forms)
	slices.SortStableFunc(s.forms, func(a, b string) int { return len(b) - len(a) })
	return s
}

func (s secret) strike(text []byte) []byte {
	for _, form := range s.forms {
		if bytes.Contains(text, []byte(form)) { // spares a copy of a large reply
			text = bytes.ReplaceAll(text, []byte(form), []byte(struck))
		}
	}
	// A reply can be cut short in the middle of the key.
	for _, form := range s.forms {
		for n := len(form) - 1; n >= minDistinct; n-- {
			if rest, cut := bytes.CutSuffix(text, []byte(form[:n])); cut {
				return append(rest, struck...)
			}
		}
	}
	return text
}

// fromReply strikes the key before anything has read the reply, so that no error,
// note or fact can have it, whole or shortened. A key that could be a word or an id
// is left, since to strike it would change the data.
func (s secret) fromReply(reply Reply) Reply {
	if len(s.key) < minDistinct || strings.Trim(s.key, "0123456789") == "" {
		return reply
	}
	for _, values := range reply.Header {
		for i, value := range values {
			values[i] = string(s.strike([]byte(value)))
		}
	}
	reply.Body = s.strike(reply.Body)
	return reply
}

// fromError strikes the key from an error that still has it, such as net/http's
// complaint about a reply that it could not read.
func (s secret) fromError(err error) error {
	text := string(s.strike([]byte(err.Error())))
	if text == err.Error() {
		return err
	}
	clean := &scrubbed{text, func(target error) bool { return errors.Is(err, target) }}
	if IsFatal(err) {
		return &FatalError{clean}
	}
	return clean
}

// A scrubbed error can be compared with its causes, and does not give them out.
type scrubbed struct {
	text string
	is   func(error) bool
}

func (e *scrubbed) Error() string        { return e.text }
func (e *scrubbed) Is(target error) bool { return e.is(target) }
