package files

import (
	"strings"

	"github.com/elq/elq/elink"
)

var (
	isGOID  = numbered("GO:", 7)
	isECOID = numbered("ECO:", 7)

	goIDColumn     = column{"a GO id", isGOID}
	evidenceColumn = column{"an evidence code", orDash(isEvidenceCode)}
)

// isEvidenceCode goes by shape, since GO adds codes. Any other text would get past a
// condition such as evidence != "IEA".
func isEvidenceCode(s string) bool {
	return hasShape(s, "AA") || hasShape(s, "AAA") || isECOID(s)
}

// newAnnotation returns a document with one GO annotation, and that element. A NOT
// among the qualifiers makes it a <denial>, which no rule on <annotation> can mistake.
func newAnnotation(term, aspect, evidence, qualifiers string) (doc, element *elink.Node) {
	doc = new(elink.Node)
	element = doc.Append("annotation").Add("term", term).Add("aspect", aspect).Add("evidence", evidence)
	// GAF has "NOT|enables", and gene2go "NOT enables".
	for qualifier := range strings.FieldsFuncSeq(qualifiers, func(r rune) bool { return r == '|' || r == ' ' }) {
		if strings.EqualFold(qualifier, "NOT") {
			element.Name = "denial"
		} else {
			element.Add("qualifier", qualifier)
		}
	}
	return doc, element
}
