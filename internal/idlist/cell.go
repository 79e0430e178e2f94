package idlist

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/names"
)

// A collector turns cells into values, and keeps the places of those that are spoilt.
type collector struct {
	*request
	sheet  *sheet
	prefix string // for ids that are bare numbers

	values []string
	spoilt []string
}

// wantsNames reports whether the field's values are ids or symbols, and so never a
// date, a measurement or a sentence.
func (q *request) wantsNames() bool {
	return q.wantsSymbols() || q.field == elink.FieldID || q.field == "taxid"
}

func (q *request) wantsSymbols() bool {
	return q.field == "symbol" || q.field == "alias" || q.field == "gene"
}

func (c *collector) add(r row, column int, cell string) {
	value := cell
	if c.wantsNames() {
		value = plainName(cell)
		if cause := c.damage(value); cause != "" {
			c.spoilt = append(c.spoilt, fmt.Sprintf("%s: %.40q %s", c.sheet.place(r, column), cell, cause))
		}
	} else if m := zeroFraction.FindStringSubmatch(cell); m != nil && c.field == "chromosome" {
		value = m[1]
	}
	if c.prefix != "" && digits.MatchString(value) {
		value = c.prefix + ":" + value
	}
	c.values = append(c.values, value)
}

func (c *collector) result() ([]string, error) {
	if len(c.spoilt) == 0 {
		return c.values, nil
	}
	const shown = 30
	list := strings.Join(c.spoilt[:min(len(c.spoilt), shown)], "\n  ")
	if len(c.spoilt) > shown {
		list += fmt.Sprintf("\n  and %d more", len(c.spoilt)-shown)
	}
	return nil, fmt.Errorf("%s must be typed again, in a column formatted as text\n  %s", names.Count(len(c.spoilt), "value"), list)
}

var (
	digits = regexp.MustCompile(`^\d+$`)
	// Three zeros are not taken for a fraction, since 4.000 can be four thousand.
	zeroFraction = regexp.MustCompile(`^(\d+)[.,](?:00?|0{4,})$`)
	// 1E10 is an entry of PDB and 2310009E13 a clone, so a point or a sign is needed.
	eNotation = regexp.MustCompile(`(?i)^\d+(?:[.,]\d+e[+-]?|e[+-])\d+$`)
)

// plainName undoes what word processors and spreadsheets add to an id or a symbol.
func plainName(cell string) string {
	cell = strings.Map(func(r rune) rune {
		switch {
		case r <= unicode.MaxASCII:
		case isInvisible(r):
			return -1
		case unicode.Is(unicode.Pd, r) || r == '−':
			return '-'
		}
		return r
	}, norm.NFKC.String(cell))
	// ="0005737" and '1E10 are ways to keep text from a spreadsheet.
	const quotes = `"'“”‘’`
	if bare := strings.TrimLeft(strings.TrimPrefix(cell, `="`), quotes); bare != cell {
		cell = trim(strings.TrimRight(bare, quotes))
	}
	if m := zeroFraction.FindStringSubmatch(cell); m != nil {
		return m[1]
	}
	return cell
}

// date matches what spreadsheets in western European languages make of MARCH1 or SEPT2.
// A month and one digit is left alone: sep-1 and Oct-4 are names of genes.
var date = sync.OnceValue(func() *regexp.Regexp {
	const month = `(?:jan(?:uary|v)?|ene|gen|feb(?:ruary)?|f[eé]vr?|mar(?:ch|s|z)?|märz?|mrz|mrt|a[pbv]r(?:il)?|ma[yig]|mei|june?|juin|giu|july?|juil|lug|` +
		`aug(?:ust)?|ago|août|sep(?:t|tember)?|set|o[ck]t(?:ober)?|out|ott|nov(?:ember)?|d[eéi]c(?:ember)?|dez)\.?`
	return regexp.MustCompile(`(?i)^(?:\pL+day, )?(?:` +
		`\d\d?(?:[-/ ]|\. ?)` + month + `(?:[-/ ]\d{2,4})?|` + month + `(?:[-/ ]\d\d(?:\d\d)?| \d\d?,? \d{4})|` +
		`\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/]\d\d?[-/]\d{2,4}|\d\d?\.\d\d?\.\d{4}|\d\d?/\d\d?|\d\d?月\d\d?日` +
		`)(?:[ T]\d\d?:\d\d.*)?$`)
})

// damage says why a value cannot be what was first written, or returns "".
func (q *request) damage(value string) string {
	// A date that has lost its format is a count of days. These are 1995 to 2050.
	n, err := strconv.Atoi(value)
	switch isNumber := err == nil; {
	case isNumber && q.wantsSymbols() && n >= 34700 && n < 55153:
		return "is the number of a date, which a spreadsheet makes of a name such as MARCH1 or SEPT2"
	case isNumber:
	case eNotation.MatchString(value):
		return "is in E notation, which loses digits"
	case strings.ContainsAny(value, "-/. 月") && date().MatchString(value):
		return "is a date, which a spreadsheet makes of a name such as MARCH1 or SEPT2"
	case strings.Contains(value, "\n"):
		return "has several lines"
	case q.wantsSymbols() && strings.HasPrefix(value, "#") && (value == "#N/A" || strings.ContainsAny(value, "!?")):
		return "is the error of a formula"
	}
	return ""
}
