package standin

import (
	"strings"
	"testing"
)

func TestEFetch(t *testing.T) {
	s := serve(t, SmallWorld(), Options{})
	for _, tt := range []struct {
		params string
		status int
		want   []string
	}{
		{"db=pubmed id=99000001", 200, []string{
			`<PMID Version="1">99000001</PMID>`, "<ArticleTitle>A made-up review", "<AbstractText>This abstract",
			"<LastName>Doe</LastName><ForeName>Jane</ForeName><Initials>JA</Initials>", ">Humans</DescriptorName>",
		}},
		{"db=pubmed id=5", 200, []string{"<PubmedArticleSet></PubmedArticleSet>"}},
		{"db=taxonomy ID=9606", 200, []string{"<Lineage>Eukaryota; Mammalia; Primates</Lineage><LineageEx><Taxon><TaxId>2759<"}},
		{"db=taxonomy id=668400", 200, []string{"<TaxaSet><Taxon><TaxId>668482<", "<AkaTaxIds><TaxId>668400<"}},
		{"db=taxonomy id=", 400, []string{"<eFetchResult><ERROR>Supplied id parameter is empty."}},
		{"db=protein id=ZZZ00001 rettype=fasta", 200, []string{">ZZZ00001.1 made-up protein, partial [Homo sapiens]\nMADEVPPEPTIDE\n"}},
		{"db=protein id=ZZZ00001 rettype=fasta retmode=xml", 200, []string{
			`<TSeq_seqtype value="protein">`, "<TSeq_length>13</TSeq_length><TSeq_sequence>MADEVPPEPTIDE<",
		}},
		{"db=protein id=800000001 rettype=gp retmode=xml", 200, []string{
			"<GBSeq_accession-version>NP_000234.1<", "<GBQualifier_name>gene</GBQualifier_name><GBQualifier_value>MEFV<",
		}},
		{"db=nuccore id=NM_9.9 rettype=fasta", 400, []string{"F+a+i+l+e+d++t+o++u+n+d", "N+M+_+9+.+9"}},
		{"db=nuccore id=XX9 rettype=gb retmode=xml", 200, []string{"Error: F a i l e d  t o  u n d e r s t a n d  i d :  X X 9 \n"}},
		{"db=nuccore id=XX9,NM_000243 rettype=acc", 200, []string{"NM_000243.3\nError: F a i l e d"}},
		{"db=gene id=4210 rettype=docsum", 200, []string{"<Name>MEFV</Name>"}},
		{"db=gene id=4210 retmode=xml", 501, []string{"does not imitate EFetch from gene"}},
	} {
		post(t, s, "efetch", strings.Fields(tt.params)...).wants(t, tt.status, tt.want...)
	}
	equal(t, "retmax cuts an id list",
		post(t, s, "efetch", "db=gene", "id=3,4210", "id=7157", "retmax=2", "rettype=uilist").body, "3\n4210\n")
}

func TestTextIsEscaped(t *testing.T) {
	w := NewWorld()
	w.Add(Paper{ID: "1", Title: `a < b & "c"`})
	post(t, serve(t, w, Options{}), "efetch", "id=1").wants(t, 200, "a &lt; b &amp; &quot;c&quot;")
}
