package files

import "strings"

// These tests repeat the catalog's patterns, since a reader has to tell the rows that
// elq has a place for, and a regexp would take longer than all the rest of a row.

// isUniProtID reports whether s is an accession, or that of an isoform.
func isUniProtID(s string) bool {
	s, isoform, ok := strings.Cut(s, "-")
	if ok && (!isDigits(isoform) || len(isoform) > 3) {
		return false
	} else if s != "" && s[0] >= 'O' && s[0] <= 'Q' {
		return hasShape(s, "A9xxx9")
	}
	return hasShape(s, "A9Axx9") || hasShape(s, "A9Axx9Axx9")
}

// isNCBIProteinID reports whether s is a RefSeq or GenBank protein, with or without a version.
func isNCBIProteinID(s string) bool {
	s, version, ok := strings.Cut(s, ".")
	if ok && !isDigits(version) {
		return false
	}
	isRefSeq := len(s) > 3 && strings.ContainsAny(s[:1], "ANWXYZ") && s[1:3] == "P_" && isDigits(s[3:])
	return isRefSeq || hasShape(s, "AAA99999") || hasShape(s, "AAA9999999")
}

// dottedVersion turns NP_214519_1, as COG's files write it, into NP_214519.1.
func dottedVersion(id string) string {
	if i := strings.LastIndexByte(id, '_'); i > 2 && isDigits(id[i+1:]) {
		return id[:i] + "." + id[i+1:]
	}
	return id
}

// hasShape reports whether s has a capital for each A, a digit for each 9, and either for each x.
func hasShape(s, shape string) bool {
	if len(s) != len(shape) {
		return false
	}
	for i := range len(s) {
		capital, digit := s[i] >= 'A' && s[i] <= 'Z', s[i] >= '0' && s[i] <= '9'
		if fits := capital && shape[i] != '9' || digit && shape[i] != 'A'; !fits {
			return false
		}
	}
	return true
}
