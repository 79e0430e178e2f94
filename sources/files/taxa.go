package files

// taxonNames has the scientific name and then the common ones of much-studied taxa,
// since NCBI's tables give only the number.
var taxonNames = map[string][]string{
	"3702":   {"Arabidopsis thaliana", "thale cress"},
	"4577":   {"Zea mays", "maize"},
	"4896":   {"Schizosaccharomyces pombe", "fission yeast"},
	"4932":   {"Saccharomyces cerevisiae", "baker's yeast"},
	"6239":   {"Caenorhabditis elegans"},
	"7227":   {"Drosophila melanogaster", "fruit fly"},
	"7955":   {"Danio rerio", "zebrafish"},
	"8364":   {"Xenopus tropicalis"},
	"9031":   {"Gallus gallus", "chicken"},
	"9606":   {"Homo sapiens", "human"},
	"9615":   {"Canis lupus familiaris", "dog"},
	"9823":   {"Sus scrofa", "pig"},
	"9913":   {"Bos taurus", "domestic cattle", "cattle"},
	"9986":   {"Oryctolagus cuniculus", "rabbit"},
	"10090":  {"Mus musculus", "house mouse", "mouse"},
	"10116":  {"Rattus norvegicus", "Norway rat", "rat"},
	"83333":  {"Escherichia coli K-12"},
	"284812": {"Schizosaccharomyces pombe 972h-"},
	"511145": {"Escherichia coli str. K-12 substr. MG1655"},
	"559292": {"Saccharomyces cerevisiae S288C"},
	"741158": {"Homo sapiens subsp. 'Denisova'", "Denisova hominin"},
}
