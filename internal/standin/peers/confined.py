"""Biopython's Entrez module, able to reach only the stand-in at $STANDIN_URL."""

import os
from http.client import HTTPResponse
from pathlib import Path
from typing import Any, BinaryIO
from urllib.request import ProxyHandler, Request, build_opener

from Bio import Entrez
from Bio.Entrez import Parser

NCBI = "https://eutils.ncbi.nlm.nih.gov/entrez/eutils/"

# Biopython downloads a DTD that it lacks. Version 1.80 lacks these, but ships
# earlier editions of them.
EARLIER_DTDS = {
    "elink.dtd": "eLink_101123.dtd",
    "epost.dtd": "ePost_020511.dtd",
    "pubmed_250101.dtd": "pubmed_190101.dtd",
}


def _open_standin(request: Request) -> HTTPResponse:
    if not request.full_url.startswith(NCBI):
        raise RuntimeError(f"refused to go anywhere but the stand-in: {request.full_url}")
    request.full_url = os.environ["STANDIN_URL"] + request.full_url.removeprefix(NCBI)
    return build_opener(ProxyHandler({})).open(request)


def _open_dtd(url: str) -> BinaryIO:
    name = url.rpartition("/")[2]
    if name not in EARLIER_DTDS:
        raise RuntimeError(f"refused to go anywhere but the stand-in: {url}")
    return (Path(Entrez.__file__).parent / "DTDs" / EARLIER_DTDS[name]).open("rb")


def ask(tool: str, **params: Any) -> Any:
    """Call one E-utility, and parse its reply against the DTD."""
    with getattr(Entrez, tool)(**params) as reply:
        return Entrez.read(reply, validate=True)


Entrez.urlopen = _open_standin
Parser.urlopen = _open_dtd
Entrez.email = "standin@example.invalid"
Entrez.api_key = os.environ.get("NCBI_API_KEY")
