#!/usr/bin/env bash
# Answers the benchmark's query with the given number, a path a line.
#
# A plain elink merges the links of all its inputs, so each hop uses
# -cmd neighbor, which keeps the pairs. No id is asked about twice.
set -euo pipefail

# Each step reads the paths so far from this file, and replaces them.
paths=$(mktemp "$HOME/paths.XXXXXX")

ends() { awk '{ print $NF }' "$paths" | sort -u; }
replace() { cat >"$paths.new" && mv "$paths.new" "$paths"; }

pairs() {
  elink "$@" -cmd neighbor |
    xtract -pattern LinkSet -element IdList/Id Link/Id |
    awk '{ for (i = 2; i <= NF; i++) print $1 "\t" $i }'
}

# from_genes TERM DATABASE
from_genes() {
  esearch -db gene -query "$1 AND \"Homo sapiens\"[ORGN] AND alive[PROP]" </dev/null |
    pairs -target "$2" -name "gene_$2" | replace
}

from_coding_genes() { from_genes "$1[CHR] AND \"genetype protein coding\"[PROP]" "$2"; }

# follow DATABASE DATABASE
follow() {
  ends | pairs -db "$1" -target "$2" -name "$1_$2" |
    awk 'FILENAME == "-" { to[$1, ++n[$1]] = $2; next }
         { for (i = 1; i <= n[$NF]; i++) print $0 "\t" to[$NF, i] }' - "$paths" | replace
}

# Keeps the paths that end in an id on standard input.
keep() { awk 'FILENAME == "-" { kept[$1]; next } $NF in kept' - "$paths" | replace; }

# Only the sign in a summary tells a phenotype from a gene or a removed entry.
keep_phenotypes() {
  ends | esummary -db omim | xtract -pattern DocumentSummary -element Id Oid | awk '$2 !~ /^[*+^]/' | keep
}

case $1 in
1) from_coding_genes 21 pubmed ;;
2)
  from_coding_genes 1 omim
  keep_phenotypes
  ;;
3)
  from_coding_genes 22 omim
  keep_phenotypes
  follow omim gene
  follow gene pubmed
  ;;
4)
  from_genes '(TP53[PREF] OR EGFR[PREF] OR TNF[PREF] OR IL6[PREF] OR VEGFA[PREF])' pubmed
  # efilter posts the ids itself. After an epost it would fetch them and post them again.
  ends | efilter -db pubmed -query 'cancer[ti] AND 2015:3000[dp]' | efetch -format uid | keep
  ;;
*)
  echo "there is no query $1" >&2
  exit 2
  ;;
esac
cat "$paths"
