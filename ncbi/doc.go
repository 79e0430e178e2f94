// Package ncbi speaks to NCBI's E-utilities.
//
// A [Client] can be used alone. It has a method for each of ESearch, ELink,
// ESummary, EFetch, EPost and EInfo, keeps to NCBI's rate, retries passing
// faults, and turns the errors that arrive under HTTP 200 into errors.
//
// [NewSource] puts a client behind the sources.Source contract, for the
// mediator. It writes conditions as Entrez queries, and hides the numbers that
// only NCBI uses: sequences go by accession, MedGen by concept id and Books by
// NBK number.
//
// The limits named here are from "Entrez Programming Utilities Help" (NCBI
// Bookshelf NBK25497 and NBK25499) unless a comment says otherwise.
package ncbi
