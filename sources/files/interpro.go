package files

import (
	"strings"

	"github.com/elq/elq/elink"
)

var interproEntriesFormat = &Format{
	Name: "interpro_entries", About: "InterPro's entry.list", Catalog: "interpro", Extent: AlwaysWhole,
	Parts:     []Part{{Source: "interpro", View: "summary"}},
	recognise: interProEntries.recognise,
	read:      readInterProEntries,
}

var interProColumn = column{"an InterPro id", numbered("IPR", 6)}

var interProEntries = &table{
	comment: "#", header: "ENTRY_AC\tENTRY_TYPE\tENTRY_NAME",
	columns: []column{interProColumn, {"a type of entry", isEntryType}, {"a name", isFilled}},
}

// isEntryType holds of a word such as Active_site or PTM.
func isEntryType(s string) bool {
	return s != "" && isCapitals(s[:1]) && !strings.ContainsAny(s, " :0123456789")
}

func readInterProEntries(in *input) error {
	return interProEntries.read(in, func(row []string) error {
		// InterPro's service has the types in lower case.
		in.state(Statement{ID: row[0], Document: new(elink.Node).Add("name", row[2]).Add("type", strings.ToLower(row[1]))})
		return nil
	})
}
