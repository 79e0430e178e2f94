// Package standin imitates NCBI's E-utilities and UniProt's REST API on a
// loopback port, so that elq can be tested where the real services cannot be
// reached.
//
// A [World] holds records and the links between them, and a [Server] answers
// ESearch, ELink, ESummary, EFetch, EPost and EInfo from it. The server is
// unhelpful wherever the real one is: it caps pages, hides errors inside a 200,
// drops search words that it does not know, and answers with GI numbers unless
// asked for accessions. A client that is right here has dealt with all of that.
// UniProt's search, list of accessions and single entry come from the same
// world, in JSON. What a real service does and the stand-in does not imitate
// gets status 501, so that it cannot be mistaken for an answer.
//
// The package imports nothing from the rest of elq. If it shared a decoder or a
// table of link names with the client, a mistake in either would pass every
// test.
//
// Files named entrez_*.go hold the E-utilities protocol, and uniprot_*.go
// UniProt's. The others (the world, the listener, faults and the request log)
// are not tied to one service.
package standin
