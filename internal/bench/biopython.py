"""Answers the benchmark's query with the given number, a path a line.

This is the script of a careful user of Biopython: one request at a time, links
one-to-one in batches, JSON where there is any, no id asked about twice, and
conditions left to the service.
"""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from confined import Entrez, ask

Path = tuple[str, ...]

BATCH = 200
MOST_HITS = 9_999  # PubMed gives no more for one search, so no more are posted for one

HUMAN = '"Homo sapiens"[ORGN] AND alive[PROP]'


def ask_json(tool: str, **params: Any) -> Any:
    with getattr(Entrez, tool)(retmode="json", **params) as reply:
        answer = json.load(reply)
    if error := answer.get("error") or answer.get("ERROR"):
        raise RuntimeError(f"{tool}: {error}")
    return answer


def batches_of_ends(paths: Iterable[Path], size: int) -> Iterator[list[str]]:
    ends = list(dict.fromkeys(path[-1] for path in paths))
    for start in range(0, len(ends), size):
        yield ends[start : start + size]


def search(db: str, term: str, **params: Any) -> list[str]:
    result = ask_json("esearch", db=db, term=term, retmax=MOST_HITS, **params)["esearchresult"]
    if "ERROR" in result or int(result["count"]) != len(result["idlist"]):
        raise RuntimeError(f"esearch: {term}: {result.get('ERROR', 'too many hits')}")
    return result["idlist"]


def genes(term: str) -> list[Path]:
    return [(gene,) for gene in search("gene", f"{term} AND {HUMAN}")]


def coding_genes(chromosome: int) -> list[Path]:
    return genes(f'{chromosome}[CHR] AND "genetype protein coding"[PROP]')


def follow(paths: list[Path], source: str, target: str) -> list[Path]:
    links: dict[str, list[str]] = {}
    for batch in batches_of_ends(paths, BATCH):
        # Given a list, Biopython repeats the id parameter, which keeps the pairs.
        reply = ask_json("elink", dbfrom=source, db=target, linkname=f"{source}_{target}", id=batch)
        for link_set in reply["linksets"]:
            links[str(link_set["ids"][0])] = [str(uid) for block in link_set.get("linksetdbs", []) for uid in block["links"]]
    return [(*path, uid) for path in paths for uid in links[path[-1]]]


def diseases(paths: list[Path]) -> list[Path]:
    """Follow genes to OMIM. Only the sign in a summary tells a phenotype from a gene or a removed entry."""
    paths = follow(paths, "gene", "omim")
    phenotypes: set[str] = set()
    for batch in batches_of_ends(paths, BATCH):
        summaries = ask_json("esummary", db="omim", id=",".join(batch))["result"]
        phenotypes.update(uid for uid in batch if summaries[uid]["oid"][0] not in "*+^")
    return [path for path in paths if path[-1] in phenotypes]


def papers(paths: list[Path]) -> list[Path]:
    return follow(paths, "gene", "pubmed")


def matching(paths: list[Path], term: str) -> list[Path]:
    kept: set[str] = set()
    for batch in batches_of_ends(paths, MOST_HITS):
        posted = ask("epost", db="pubmed", id=",".join(batch))
        kept.update(search("pubmed", f"#{posted['QueryKey']} AND {term}", webenv=posted["WebEnv"], usehistory="y"))
    return [path for path in paths if path[-1] in kept]


QUERIES: dict[str, Callable[[], list[Path]]] = {
    "1": lambda: papers(coding_genes(21)),
    "2": lambda: diseases(coding_genes(1)),
    "3": lambda: papers(follow(diseases(coding_genes(22)), "omim", "gene")),
    "4": lambda: matching(
        papers(genes("(TP53[PREF] OR EGFR[PREF] OR TNF[PREF] OR IL6[PREF] OR VEGFA[PREF])")),
        "cancer[ti] AND 2015:3000[dp]",
    ),
}

if __name__ == "__main__":
    sys.stdout.writelines("\t".join(path) + "\n" for path in QUERIES[sys.argv[1]]())
