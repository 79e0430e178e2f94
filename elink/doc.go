// Package elink is the data model of Mihaila, Naumann, Raschid and Vidal, "A
// Data Model and Query Language to Explore Enhanced Links and Paths in Life
// Science Sources".
//
// The paper sees life-science data as three graphs. The ontology graph has
// classes (gene, disease) joined by link types (gene associated_with disease).
// The source graph has sources that each hold one class (ncbi_gene, omim),
// joined by source links that implement link types. The object graph has the
// entries themselves and the links between them.
//
// Its Definition 1 maps onto this package so:
//
//	C    Catalog.Classes       S    Catalog.Sources       O    Object
//	L    Catalog.Labels        L_S  Catalog.SourceLinks   L_O  Link
//	LT   Catalog.LinkTypes     m_S  Source.Class          m_O  Object.Source
//	LL   Catalog.Concatenation
//
// A [Catalog] is read from YAML by [Load]. Objects and their links mostly live
// in remote services, but a catalog can also state them outright.
//
// The package does no I/O beyond reading the fs.FS that it is given.
package elink
