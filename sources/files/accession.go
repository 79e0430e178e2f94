package files

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The shapes here are the catalog's, which the store checks. A reader needs them only
// to choose among ids, where a file mixes those of several databases.

// splitAccession cuts an accession into its lead, such as AF or NZ_CP, and its number.
// It drops a version, and returns nothing for any other shape.
func splitAccession(id string) (lead, number string) {
	id, version, versioned := strings.Cut(id, ".")
	i := 0
	for i < len(id) && ('A' <= id[i] && id[i] <= 'Z' || id[i] == '_') {
		i++
	}
	if i == 0 || !onlyDigits(id[i:]) || versioned && !onlyDigits(version) {
		return "", ""
	}
	return id[:i], id[i:]
}

func onlyDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

func isRefSeq(id string) bool { return len(id) > 2 && id[2] == '_' }

// isProteinAccession reports whether id is of a RefSeq or INSDC protein.
func isProteinAccession(id string) bool {
	lead, number := splitAccession(id)
	if isRefSeq(lead) {
		return lead[1:] == "P_" && strings.IndexByte("ANWXYZ", lead[0]) >= 0
	}
	return len(lead) == 3 && (len(number) == 5 || len(number) == 7)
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
	shape := "A9AXX9AXX9" // A is a letter, 9 a digit, and X either
	if id != "" && 'O' <= id[0] && id[0] <= 'Q' {
		shape = "A9XXX9"
	}
	if len(id) != 6 && len(id) != len(shape) {
		return false
	}
	for i := range len(id) {
		letter, digit := 'A' <= id[i] && id[i] <= 'Z', '0' <= id[i] && id[i] <= '9'
		if !letter && !digit || shape[i] == 'A' && !letter || shape[i] == '9' && !digit {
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
