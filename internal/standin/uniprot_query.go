package standin

import (
	"regexp"
	"strings"
)

// A clause is a node of a UniProt query: an operator over clauses, or a term.
type clause struct {
	op       string // "AND", "OR", "NOT", or "" for a term
	operands []*clause
	term     searchTerm
}

// A searchTerm is a value, a pattern or a range, with the field to find it in.
type searchTerm struct {
	field     string
	value     string // without quotes and escapes; of a pattern, the part before the *
	phrase    bool
	wildcard  bool
	suffix    string // the part after the *
	isRange   bool
	low, high string
}

// A parsedQuery also has what UniProt decides from the text before searching.
type parsedQuery struct {
	root    *clause
	terms   []searchTerm
	orTerms int
	negates bool
}

var (
	// The characters of a bare word are Lucene's: + and - may be inside one but
	// not start it, and other punctuation needs a backslash.
	bareWord    = `(?:\\.|[^\s+\-!(){}\[\]^"~:\\/])(?:\\.|[^\s!(){}\[\]^"~:\\])*`
	queryLexeme = regexp.MustCompile(`^(?:[()!-]|"(?:\\.|[^"\\])*"|\[\s*\S+\s+TO\s+[^\s\]]+\s*\]|` + bareWord + `:?)`)

	operatorSpellings = map[string]string{"&&": "AND", "||": "OR", "!": "NOT", "-": "NOT"}
)

// queryParser binds NOT tightest and OR loosest. Once it has failed it sees no
// more input, so that its callers need not check.
type queryParser struct {
	parsedQuery
	lexemes []string
	failed  bool
}

func parseUniProtQuery(text string) (parsedQuery, *refusal) {
	var p queryParser
	for text = strings.TrimSpace(text); text != "" && !p.failed; {
		lexeme := queryLexeme.FindString(text)
		p.failed = lexeme == ""
		text = strings.TrimSpace(text[len(lexeme):])
		if op := operatorSpellings[lexeme]; op != "" {
			lexeme = op
		}
		p.lexemes = append(p.lexemes, lexeme)
	}
	p.root = p.group("")
	if p.failed || len(p.lexemes) > 0 {
		return parsedQuery{}, badRequest("query parameter has an invalid syntax")
	}
	return p.parsedQuery, nil
}

func (p *queryParser) peek() string {
	if p.failed || len(p.lexemes) == 0 {
		return ""
	}
	return p.lexemes[0]
}

func (p *queryParser) accept(lexeme string) bool {
	if p.peek() != lexeme {
		return false
	}
	p.lexemes = p.lexemes[1:]
	return true
}

// group reads up to a closing parenthesis or the end. field is that of the
// terms which name none, as in gene:(a OR b).
func (p *queryParser) group(field string) *clause {
	either, all := &clause{op: "OR"}, &clause{op: "AND"}
	for first, afterAnd := true, false; ; first = false {
		before := p.orTerms
		operand := p.operand(field)
		all.operands = append(all.operands, operand)
		last := p.peek() == "" || p.peek() == ")"
		beforeAnd := p.accept("AND")

		// A space searches as AND, but the check of the limit takes it for OR.
		// A group whose own terms were counted is not counted again.
		required := afterAnd || beforeAnd || first && last
		if !required && operand.op != "NOT" && p.orTerms == before {
			p.orTerms++
		}
		afterAnd = beforeAnd

		if last || !beforeAnd && p.accept("OR") {
			either.operands, all = append(either.operands, all), &clause{op: "AND"}
		}
		if last {
			return either
		}
	}
}

func (p *queryParser) operand(field string) *clause {
	if p.accept("NOT") {
		p.negates = true
		return &clause{op: "NOT", operands: []*clause{p.operand(field)}}
	}
	if namesField(p.peek()) {
		field = strings.TrimSuffix(p.peek(), ":")
		p.lexemes = p.lexemes[1:]
	}
	if p.accept("(") {
		inner := p.group(field)
		p.failed = !p.accept(")")
		return inner
	}
	lexeme := p.peek()
	if lexeme == "" || lexeme == ")" || lexeme == "AND" || lexeme == "OR" || lexeme == "NOT" || namesField(lexeme) {
		p.failed = true
		return new(clause)
	}
	p.lexemes = p.lexemes[1:]
	t := p.term(lexeme)
	t.field = field
	p.terms = append(p.terms, t)
	return &clause{term: t}
}

func namesField(lexeme string) bool {
	return strings.HasSuffix(lexeme, ":") && !strings.HasSuffix(lexeme, `\:`)
}

func (p *queryParser) term(lexeme string) searchTerm {
	var t searchTerm
	switch lexeme[0] {
	case '[':
		ends := strings.Fields(lexeme[1 : len(lexeme)-1])
		return searchTerm{isRange: true, low: ends[0], high: ends[2]}
	case '"':
		t.phrase, lexeme = true, lexeme[1:len(lexeme)-1]
	}
	var pieces []string
	var piece []byte
	for i := 0; i < len(lexeme); i++ {
		if lexeme[i] == '*' && !t.phrase {
			pieces, piece = append(pieces, string(piece)), nil
			continue
		}
		if lexeme[i] == '\\' {
			i++
		}
		piece = append(piece, lexeme[i])
	}
	t.value = string(piece)
	if pieces != nil {
		t.wildcard, t.value, t.suffix = true, pieces[0], string(piece)
		p.failed = len(pieces) > 1
	}
	return t
}
