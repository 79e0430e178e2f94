package standin

import "strings"

// A token is one piece of an ESearch term.
type token struct {
	kind   tokenKind
	text   string
	tag    string // what followed in brackets
	quoted bool
}

type tokenKind int

const (
	valueToken tokenKind = iota
	operatorToken
	openToken
	closeToken
	setToken // "#1"
)

// String returns a value as it was written.
func (t token) String() string {
	s := t.text
	if t.quoted {
		s = `"` + s + `"`
	}
	if t.tag != "" {
		s += "[" + t.tag + "]"
	}
	return s
}

func (t token) isBareWord() bool { return t.kind == valueToken && !t.quoted && t.tag == "" }

// tokenize splits a term. It cannot fail, because Entrez has no syntax errors:
// it skips a stray quote or bracket and runs whatever is left.
func tokenize(term string) []token {
	const breaks = " \t\r\n,()[]\""
	var tokens []token
	for term != "" {
		first, rest := term[0], term[1:]
		switch first {
		case '(':
			tokens = append(tokens, token{kind: openToken})
		case ')':
			tokens = append(tokens, token{kind: closeToken})
		case '"':
			if phrase, after, ok := strings.Cut(rest, `"`); ok {
				tokens, rest = append(tokens, token{text: phrase, quoted: true}), after
			}
		case '[':
			if tag, after, ok := strings.Cut(rest, "]"); ok {
				tokens, rest = attach(tokens, strings.TrimSpace(tag)), after
			}
		default:
			end := strings.IndexAny(term, breaks)
			if end < 0 {
				end = len(term)
			}
			if end > 0 {
				tokens, rest = append(tokens, wordToken(term[:end])), term[end:]
			}
		}
		term = rest
	}
	return tokens
}

func wordToken(word string) token {
	if word == "AND" || word == "OR" || word == "NOT" {
		return token{kind: operatorToken, text: word}
	}
	if key, ok := strings.CutPrefix(word, "#"); ok && isDigits(key) {
		return token{kind: setToken, text: key}
	}
	return token{text: word}
}

// attach gives a tag to the phrase before it, or to the whole run of bare words
// before it, as in Homo sapiens[ORGN].
func attach(tokens []token, tag string) []token {
	start := len(tokens)
	for start > 0 && tokens[start-1].isBareWord() {
		start--
	}
	if run := tokens[start:]; len(run) > 0 {
		return append(tokens[:start], token{text: strings.Join(each(run, token.String), " "), tag: tag})
	}
	if start > 0 && tokens[start-1].quoted && tokens[start-1].tag == "" {
		tokens[start-1].tag = tag
	}
	return tokens
}

func isDigits(s string) bool {
	return s != "" && strings.Trim(s, "0123456789") == ""
}
