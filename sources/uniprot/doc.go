// Package uniprot reads UniProtKB, from its REST API and from files.
//
// UniProt gives an entry as JSON or as a flat file, and the flat file has changed
// much since the e-link paper quoted it. All of them become one tree, whose top
// elements are the flat file's line codes, so that one rule serves them all:
//
//	ID  name status
//	AC  (text; the primary accession first)
//	DE  name alternative* EC*
//	GN  name synonym* locus*                      one for each gene
//	OS  scientific common species
//	OC  (text; one for each ancestor)
//	OX  (text; the taxon's id)
//	RN  number RP* paper doi RA* RT               one for each reference
//	CC  DISEASE      name acronym MIM* description note paper* evidence*
//	    INTERACTION  with isoform gene experiments    one for each partner
//	    SUBCELLULAR_LOCATION  location* note
//	    CATALYTIC_ACTIVITY    reaction EC
//	    COFACTOR              name*
//	    ALTERNATIVE_PRODUCTS  isoform* displayed
//	    FUNCTION, and each other topic in prose:  note paper* evidence*
//	DR  GO           id aspect name evidence by
//	    PDB, and each other database:  id info* isoform
//	KW  (text; one for each keyword)
//	FT  VARIANT, and each other key:  start end id note paper* evidence*
//	    (a VARIANT also has change, and MIM* for the diseases that its note names)
//	SQ  length mass sequence
//
// A paper is a CURIE. In an old entry, which tells of a disease in free prose, the
// note is the sentence that has the MIM number.
//
// [Entries] reads files, and [NewSource] puts the REST API behind sources.Source.
package uniprot
