// Package human builds a full-size [standin.World] from public files about
// human genes. It is apart from package standin so that users of small worlds
// do not link SQLite.
//
// Nothing in these worlds is made up. What the files do not say stays empty:
// most papers have only a PMID, most sequences have no version, and none has a
// length.
package human
