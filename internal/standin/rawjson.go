package standin

import (
	"bytes"
	"encoding/json"
	"iter"
)

// The functions here take valid, compact JSON apart without decoding or copying
// it. A page of UniProt entries can be 50 MB, of which a request wants little.

// rawMembers yields the names and values of an object, and nothing for any
// other value. Names keep their escapes.
func rawMembers(raw []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		for part := range rawParts(raw, '{') {
			end := endOfString(part, 0)
			if !yield(string(part[1:end]), part[end+2:]) {
				return
			}
		}
	}
}

// rawItems yields the items of an array, and nothing for any other value.
func rawItems(raw []byte) iter.Seq[[]byte] { return rawParts(raw, '[') }

func rawParts(raw []byte, open byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		if len(raw) <= 2 || raw[0] != open {
			return
		}
		start, depth := 1, 0
		for i := 1; i < len(raw)-1; i++ {
			switch raw[i] {
			case '"':
				i = endOfString(raw, i)
			case '{', '[':
				depth++
			case '}', ']':
				depth--
			case ',':
				if depth == 0 {
					if !yield(raw[start:i]) {
						return
					}
					start = i + 1
				}
			}
		}
		yield(raw[start : len(raw)-1])
	}
}

// endOfString returns the position of the quote that closes the one at start.
func endOfString(raw []byte, start int) int {
	i := start + 1
	for ; raw[i] != '"'; i++ {
		if raw[i] == '\\' {
			i++
		}
	}
	return i
}

// rawTexts returns the strings, numbers and Booleans at the end of a path of
// member names. It passes through arrays, and "*" stands for every member.
func rawTexts(raw []byte, path ...string) []string {
	var texts []string
	switch {
	case len(raw) == 0:
	case raw[0] == '[':
		for item := range rawItems(raw) {
			texts = append(texts, rawTexts(item, path...)...)
		}
	case len(path) > 0:
		for name, value := range rawMembers(raw) {
			if name == path[0] {
				return rawTexts(value, path[1:]...)
			} else if path[0] == "*" {
				texts = append(texts, rawTexts(value, path[1:]...)...)
			}
		}
	case raw[0] == '"' && bytes.IndexByte(raw, '\\') >= 0:
		texts = make([]string, 1)
		_ = json.Unmarshal(raw, &texts[0]) // it is known to be a valid string
	case raw[0] != '{' && raw[0] != 'n':
		texts = []string{string(bytes.Trim(raw, `"`))}
	}
	return texts
}

// rawText returns the first of [rawTexts], or "".
func rawText(raw []byte, path ...string) string {
	if texts := rawTexts(raw, path...); len(texts) > 0 {
		return texts[0]
	}
	return ""
}

// rawPruned keeps only the members, at any depth, whose names pass the test,
// and what encloses them. It returns nil if there are none.
func rawPruned(raw []byte, keep func(name string) bool) []byte {
	var kept [][]byte
	for item := range rawItems(raw) {
		if item = rawPruned(item, keep); item != nil {
			kept = append(kept, item)
		}
	}
	for name, value := range rawMembers(raw) {
		if !keep(name) {
			value = rawPruned(value, keep)
		}
		if value != nil {
			kept = append(kept, rawMember(name, value))
		}
	}
	if kept == nil {
		return nil
	}
	return rawJoin(raw[0], kept, raw[len(raw)-1])
}

func rawMember(name string, value []byte) []byte {
	return append([]byte(`"`+name+`":`), value...)
}

func rawJoin(open byte, parts [][]byte, end byte) []byte {
	return bytes.Join([][]byte{{open}, bytes.Join(parts, []byte(",")), {end}}, nil)
}
