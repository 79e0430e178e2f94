// Package files reads the files in which databases publish their releases.
//
// A reader is Biozon's transformation function: it turns each record into
// [Statement]s about the catalog's sources, in the shapes that their services
// use. So the catalog's fields and rules read a loaded record as they read a
// live one. What no service says in that form, such as the rows of a GAF file,
// becomes a view of its own, for which the format brings a small catalog.
//
// A reader keeps about one record in memory, and stops at the first fault. A
// release is loaded whole or not at all, since a record that was skipped would
// count as deleted.
package files
