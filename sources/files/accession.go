package files

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The shapes here are the catalog's, which the store checks. A reader needs them only
// to choose among ids, where a file mixes those of several databases. They are not
// regexps, since one would take longer than all the rest of a row.

// splitAccession cuts an accession into its lead, such as AF or NZ_CP, and its number.
// It drops a version, and returns nothing for any other shape.
func splitAccession(id string) (lead, number string) {
	id, version, versioned := strings.Cut(id, ".")
	i := 0
	for i < len(id) && ('A' <= id[i] && id[i] <= 'Z' || id[i] == '_') {
		i++
	}
	if i == 0 || !isDigits(id[i:]) || versioned && !isDigits(version) {
		return "", ""
	}
	return id[:i], id[i:]
}

func isRefSeq(id string) bool { return len(id) > 2 && id[2] == '_' }

// isProteinAccession reports whether id is of a RefSeq or INSDC protein.
func isProteinAccession(id string) bool {
	lead, number := splitAccession(id)
	if isRefSeq(lead) {
		return lead[1:] == "P_" && strings.IndexByte("ANWXYZ", lead[0]) >= 0
	}
	return len(lead) == 3 && !strings.Contains(lead, "_") && (len(number) == 5 || len(number) == 7)
}

// isNucleotideAccession reports whether id is of a RefSeq or INSDC nucleotide record.
func isNucleotideAccession(id string) bool {
	lead, number := splitAccession(id)
	switch digits := len(number); {
	case isRefSeq(lead):
		return lead[:2] == "NZ" || slices.Contains([]string{"AC_", "NC_", "NG_", "NM_", "NR_", "NT_", "NW_", "XM_", "XR_"}, lead)
	case strings.Contains(lead, "_"):
		return false
	case len(lead) == 1:
		return digits == 5 && !strings.ContainsAny(lead, "OPQ")
	case len(lead) == 2:
		return 6 <= digits && digits <= 8
	default:
		return 4 <= len(lead) && len(lead) <= 6 && 7 <= digits && digits <= 11
	}
}

// isProjectAccession reports whether id is the master record of a shotgun project: four
// letters or more, a two-digit version, and then only zeros.
func isProjectAccession(id string) bool {
	lead, number := splitAccession(strings.TrimPrefix(id, "NZ_"))
	return len(lead) >= 4 && len(number) > 2 && strings.Trim(number[2:], "0") == ""
}

// isUniProtAccession reports whether id is of an entry, with no isoform or version.
func isUniProtAccession(id string) bool {
	if id != "" && 'O' <= id[0] && id[0] <= 'Q' {
		return hasShape(id, "A9xxx9")
	}
	return hasShape(id, "A9Axx9") || hasShape(id, "A9Axx9Axx9")
}

// isUniProtID reports whether id is of an entry or of an isoform.
func isUniProtID(id string) bool {
	entry, isoform, ok := strings.Cut(id, "-")
	return isUniProtAccession(entry) && (!ok || isDigits(isoform) && len(isoform) <= 3)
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

// maxAccessionRange bounds what one range can make a reader hold.
const maxAccessionRange = 100_000

// accessionRange lists a range such as AE000111-AE000510, or else returns its argument.
func accessionRange(text string) []string {
	from, to, _ := strings.Cut(text, "-")
	lead, low := splitAccession(from)
	otherLead, high := splitAccession(to)
	first, err := strconv.Atoi(low)
	last, otherErr := strconv.Atoi(high)
	if err != nil || otherErr != nil || lead != otherLead || last < first || last-first >= maxAccessionRange {
		return []string{text}
	}
	var all []string
	for n := range last - first + 1 {
		all = append(all, fmt.Sprintf("%s%0*d", lead, len(low), first+n))
	}
	return all
}
