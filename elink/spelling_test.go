package elink_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/elq/elq/elink"
)

// Each spelling must be the one id, in whichever source reads it and in any letter case.
func TestSpellingsOfIDs(t *testing.T) {
	c, err := elink.Load(elink.Folder{FS: os.DirFS("../mediator/catalog")})
	if err != nil {
		t.Fatal(err)
	}
	const ncbi = "https://www.ncbi.nlm.nih.gov/"
	for want, spellings := range map[string][]string{
		"NCBIGene:4210": {"GeneID:4210.0", "Gene ID: 4210", "NCBIGene_4210", ncbi + "gene/4210", ncbi + "gene/?term=4210",
			ncbi + "gene?cmd=Retrieve&list_uids=4210", ncbi + "datasets/gene/4210/", "ncbi.nlm.nih.gov/gene/4210#summary",
			"https://identifiers.org/ncbigene:4210", "http://identifiers.org/ncbigene/4210", "<https://bioregistry.io/ncbigene:4210>"},
		"PMID:9288758": {"PMID 9288758", "https://pubmed.ncbi.nlm.nih.gov/9288758/?from=x", ncbi + "pubmed/9288758",
			"https://europepmc.org/article/MED/9288758"},
		"PMC:5529408":        {"PMC:PMC5529408.1", "PMCID: PMC5529408", ncbi + "pmc/articles/PMC5529408/", "https://pmc.ncbi.nlm.nih.gov/articles/PMC5529408/pdf/x.pdf"},
		"OMIM:249100":        {"#249100", "# 249100", "OMIM #249100", "OMIM249100", "MIM: #249100", "https://www.omim.org/entry/249100?search=fmf", "https://identifiers.org/mim:249100"},
		"medgen:C0031069":    {ncbi + "medgen/C0031069"},
		"CLINVAR:12397":      {ncbi + "clinvar/variation/12397/", ncbi + "clinvar/VCV000012397.5"},
		"NCBIBook:NBK65951":  {ncbi + "books/NBK65951/", "NCBIBook:NBK65951.2"},
		"RefSeq:NM_000243.3": {ncbi + "nuccore/NM_000243.3?report=fasta", "https://identifiers.org/refseq:NM_000243.3"},
		"RefSeq:NP_000234":   {ncbi + "protein/NP_000234"},
		"NCBITaxon:9606":     {"http://purl.obolibrary.org/obo/NCBITaxon_9606", ncbi + "Taxonomy/Browser/wwwtax.cgi?mode=Info&id=9606", "https://www.uniprot.org/taxonomy/9606"},
		"UniProtKB:O15553":   {"https://www.uniprot.org/uniprotkb/O15553/entry", "http://purl.uniprot.org/uniprot/O15553", "https://rest.uniprot.org/uniprotkb/O15553.fasta"},
		"GO:0005737": {"GO_0005737", "GO:GO:0005737", "http://purl.obolibrary.org/obo/GO_0005737", "https://www.ebi.ac.uk/QuickGO/term/GO%3A0005737",
			"https://amigo.geneontology.org/amigo/term/GO:0005737", "http://identifiers.org/go/GO:0005737"},
		"InterPro:IPR004020":      {"https://www.ebi.ac.uk/interpro/entry/InterPro/IPR004020/"},
		"PFAM:PF02758":            {"PF02758.19", "https://www.ebi.ac.uk/interpro/entry/pfam/PF02758/"},
		"PDB:2MPC":                {"https://www.rcsb.org/structure/2MPC"},
		"REACT:R-HSA-844456":      {"https://reactome.org/content/detail/R-HSA-844456", "https://reactome.org/PathwayBrowser/#/R-HSA-844456&SEL=1"},
		"EC:3.4.22.36":            {"EC 3.4.22.36", "https://enzyme.expasy.org/EC/3.4.22.36", "https://identifiers.org/ec-code:3.4.22.36"},
		"ENSEMBL:ENSG00000103313": {"https://www.ensembl.org/Homo_sapiens/Gene/Summary?db=core;g=ENSG00000103313;r=16:1-2"},
		"ENSEMBL:FBgn0003256":     {"ensembl:FBgn0003256"},
		"": {"4210.5", "4.000", "4210.0.0", "gene 2", "1.2E+03", "EC:3.4.22.36.1", "https://example.org/gene/4210", "https://notomim.org/entry/249100",
			ncbi + "nuccore/1401724401", ncbi + "gene/4210,7157", ncbi + "gene/?term=4210+OR+7157", "https://identifiers.org/hgnc:6998", "n/a"},
	} {
		for _, spelling := range spellings {
			for _, text := range []string{spelling, strings.ToLower(spelling), strings.ToUpper(spelling)} {
				var got []string
				for _, s := range c.Sources {
					if local, ok := s.ParseID(text); ok {
						got = append(got, s.CURIE(local))
					}
				}
				if strings.Join(slices.Compact(got), " ") != want {
					t.Errorf("%s is read as %q, want %q", text, got, want)
				}
			}
		}
	}
}
