package standin

import (
	"fmt"
	"strings"
	"testing"
)

type linked struct {
	LinkSets []struct {
		IDs        []string
		LinkSetDBs []struct {
			LinkName string
			Links    []string
		}
		LinkSetDBHistories []struct{ QueryKey string }
		WebEnv             string
	}
}

func TestELink(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	for _, tt := range []struct{ name, params, want string }{
		{"merged", "dbfrom=gene db=pubmed id=7157,54483", "[7157 54483] gene_pubmed[99000002 99000001];"},
		{"one to one", "dbfrom=gene db=pubmed id=7157 id=3 id=54483", "[7157] gene_pubmed[99000001];[3];[54483] gene_pubmed[99000002];"},
		{"bad ids", "dbfrom=gene db=pubmed id=999 id=TP53 id=7157", "[0];[7157] gene_pubmed[99000001];"},
		{"only unknown ids", "dbfrom=gene db=pubmed id=999", "[0];"},
		{"concept ids are not UIDs", "dbfrom=medgen db=gene id=C0031069", "[0];"},
		{"unknown name", "dbfrom=gene db=medgen id=4210 linkname=gene_medgen", "[4210];"},
		{"name of another pair", "dbfrom=gene db=omim id=4210 linkname=gene_pubmed", "[4210];"},
		{"misspelt db parameter", "dbfrom=gene dbto=omim id=7157", "[7157] gene_pubmed[99000001];"},
		{
			"every name of the pair, in GIs", "dbfrom=gene db=protein id=4210",
			"[4210] gene_protein[800000003 800000002 800000001] gene_protein_refseq[800000002 800000001];",
		},
		{
			"accessions", "dbfrom=protein db=nucleotide idtype=acc id=NP_000234 id=800000003 id=NP_000234.9",
			"[NP_000234.1] protein_nuccore[NM_000243.3];[ZZZ00001.1] protein_nuccore[ZZ000001.1];[0];",
		},
		{"echo as GI", "dbfrom=nuccore db=gene id=NM_000243.3", "[900000001] nuccore_gene[4210];"},
		{"self link", "id=9288758 linkname=pubmed_pubmed", "[9288758] pubmed_pubmed[99000002 99000001 9288758];"},
		{"term within a database", "id=9288758 linkname=pubmed_pubmed term=mice[ti]", "[9288758] pubmed_pubmed[99000002];"},
		{"term across databases", "dbfrom=gene id=7157 term=1997[dp]", "[7157] gene_pubmed[99000001];"},
		{"own taxon", "dbfrom=gene db=taxonomy id=54483", "[54483] gene_taxonomy[10090];"},
		{"subtree", "dbfrom=taxonomy db=gene id=40674", "[40674] taxonomy_gene_exp[283120 54483 8138 7157 6473 5699 4210 3];"},
	} {
		var got string
		for _, set := range postJSON[linked](t, s, "elink", strings.Fields(tt.params)...).LinkSets {
			got += fmt.Sprint(set.IDs)
			for _, block := range set.LinkSetDBs {
				got += " " + block.LinkName + fmt.Sprint(block.Links)
			}
			got += ";"
		}
		equal(t, tt.name, got, tt.want)
	}
}

func TestELinkXML(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	post(t, s, "elink", "dbfrom=gene", "db=omim", "id=7157").wants(t, 200,
		"<LinkSet><DbFrom>gene</DbFrom><IdList><Id>7157</Id></IdList><LinkSetDb><DbTo>omim</DbTo><LinkName>gene_omim</LinkName>"+
			"<Link><Id>191170</Id></Link><Link><Id>151623</Id></Link></LinkSetDb></LinkSet>")
	post(t, s, "elink", "dbfrom=gene", "id=3,7157", "cmd=acheck").wants(t, 200,
		"<IdCheckList><IdLinkSet><Id>3</Id><LinkInfo><DbTo>taxonomy</DbTo>", "<Id>7157</Id><LinkInfo><DbTo>clinvar</DbTo>")
}

func TestELinkThroughHistory(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	set := postJSON[linked](t, s, "elink", "dbfrom=omim", "db=gene", "id=249100,151623", "cmd=neighbor_history").LinkSets[0]
	next := postJSON[linked](t, s, "elink", "dbfrom=gene", "db=clinvar",
		"WebEnv="+set.WebEnv, "query_key="+set.LinkSetDBHistories[0].QueryKey).LinkSets
	equal(t, "link sets", len(next), 1)
	equal(t, "links", next[0].LinkSetDBs[0].Links, []string{"99200002", "99200001"})
}
