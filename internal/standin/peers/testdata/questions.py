"""Prints Biopython's answer to the question named on the command line, a row a line."""

import sys
from collections.abc import Iterator

from confined import ask

Rows = Iterator[tuple[object, ...]]

CHROMOSOME_21 = '21[chr] AND "genetype protein coding"[Properties] AND "Homo sapiens"[orgn]'


def chromosome_21_pairs() -> Rows:
    genes = ask("esearch", db="gene", term=CHROMOSOME_21, retmax=1000)["IdList"]
    for link_set in ask("elink", dbfrom="gene", db="pubmed", linkname="gene_pubmed", id=list(genes)):
        for block in link_set["LinkSetDb"]:
            for link in block["Link"]:
                yield link_set["IdList"][0], link["Id"]


def mefv_omim() -> Rows:
    (link_set,) = ask("elink", dbfrom="gene", db="omim", id="4210")
    entries = ",".join(link["Id"] for link in link_set["LinkSetDb"][0]["Link"])
    for summary in ask("esummary", db="omim", id=entries):
        yield (summary["Oid"],)


def posted_genes_on_16() -> Rows:
    posted = ask("epost", db="gene", id=",".join(str(n) for n in range(4000, 4500)))
    found = ask("esearch", db="gene", term="#1 AND 16[chr]", webenv=posted["WebEnv"], usehistory="y", retmax=500)
    for gene in found["IdList"]:
        yield (gene,)


def mefv_proteins() -> Rows:
    (link_set,) = ask("elink", dbfrom="gene", db="protein", linkname="gene_protein_refseq", id="4210")
    gis = [link["Id"] for link in link_set["LinkSetDb"][0]["Link"]]
    for record in ask("efetch", db="protein", id=gis, rettype="gp", retmode="xml"):
        qualifiers = (q for feature in record["GBSeq_feature-table"] for q in feature["GBFeature_quals"])
        (gene,) = (q["GBQualifier_value"] for q in qualifiers if q["GBQualifier_name"] == "gene")
        yield record["GBSeq_primary-accession"], gene


def other_formats() -> Rows:
    (paper,) = ask("efetch", db="pubmed", id="9288094", retmode="xml")["PubmedArticle"]
    yield (paper["MedlineCitation"]["Article"]["ArticleTitle"],)
    (summary,) = ask("esummary", db="pubmed", id="9288094")
    yield summary["AuthorList"][0], summary["Source"], summary["ArticleIds"]["doi"]
    (taxon,) = ask("efetch", db="taxonomy", id="9606")
    yield taxon["ScientificName"], taxon["Lineage"].split("; ")[0]
    (sequence,) = ask("efetch", db="protein", id="NP_000234", rettype="fasta", retmode="xml")
    yield sequence["TSeq_accver"], sequence["TSeq_defline"]


def gene_count() -> Rows:
    yield (ask("einfo", db="gene")["DbInfo"]["Count"],)


if __name__ == "__main__":
    for row in globals()[sys.argv[1]]():
        print(*row, sep="\t")
