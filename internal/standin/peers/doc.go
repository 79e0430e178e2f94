// Package peers confines NCBI's EDirect and Biopython, clients written against
// the real service, to a stand-in.
//
// Its tests run both, and compare the answers with SQL on the file that the
// stand-in was loaded from. They run when ELQ_PEERS=1, and then need ELQ_ORGDB
// and Debian's ncbi-entrez-direct and python3-biopython. See docs/standin.md.
package peers
