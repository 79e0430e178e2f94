package standin

import "strings"

// The XML that EFetch gives for one record. The order of elements is that of
// NCBI's DTDs.

func (w *World) pubmedArticle(u uid) element {
	p := as[Paper](w.tables["pubmed"].records[u])
	if p.InBook {
		return branch("PubmedBookArticle", branch("BookDocument",
			leaf("PMID", u).attr("Version", "1"), leaf("ArticleTitle", p.Title), branch("Abstract", leaf("AbstractText", p.Abstract))))
	}
	article := branch("Article",
		branch("Journal",
			branch("JournalIssue", branch("PubDate", leaf("Year", digits(p.Year)))).attr("CitedMedium", "Print"),
			leaf("Title", p.FullJournal), leaf("ISOAbbreviation", p.Journal)),
		leaf("ArticleTitle", p.Title),
		leaf("ELocationID", p.DOI).attr("EIdType", "doi").attr("ValidYN", "Y").optional(),
	).attr("PubModel", "Print")
	if p.Abstract != "" {
		article.add(branch("Abstract", leaf("AbstractText", p.Abstract)))
	}
	article.add(
		branch("AuthorList", each(p.Authors, authorElement)...).attr("CompleteYN", "Y").optional(),
		branch("PublicationTypeList", leaves("PublicationType", p.Types)...))
	if p.EpubYear != 0 {
		article.add(branch("ArticleDate", leaf("Year", p.EpubYear)).attr("DateType", "Electronic"))
	}
	headings := each(p.MeSH, func(term string) element {
		return branch("MeshHeading", leaf("DescriptorName", term).attr("MajorTopicYN", "N"))
	})
	ids := each(w.pubmedIDs(u, p), func(id articleID) element { return leaf("ArticleId", id.value).attr("IdType", id.kind) })
	return branch("PubmedArticle",
		branch("MedlineCitation",
			leaf("PMID", u).attr("Version", "1"), article, branch("MeshHeadingList", headings...).optional(),
		).attr("Status", "MEDLINE").attr("Owner", "NLM"),
		branch("PubmedData", branch("ArticleIdList", ids...)))
}

func authorElement(a Author) element {
	e := branch("Author").attr("ValidYN", "Y")
	if a.isGroup() {
		e.add(leaf("CollectiveName", a.Last))
	} else {
		e.add(leaf("LastName", a.Last), leaf("ForeName", a.Fore).optional(), leaf("Initials", a.Initials))
	}
	return e
}

// taxonRecord answers a merged taxid with its successor, in which only AkaTaxIds
// shows what was asked for.
func (w *World) taxonRecord(u uid) element {
	t := w.taxon(u.String())
	var aka element
	if t.MergedInto != "" {
		aka = branch("AkaTaxIds", leaf("TaxId", t.ID))
		t = w.taxon(t.MergedInto)
	}
	var withIDs []element
	for _, a := range w.ancestors(t) {
		if a.ID != "" {
			withIDs = append(withIDs, branch("Taxon", leaf("TaxId", a.ID), leaf("ScientificName", a.Name), leaf("Rank", a.Rank)))
		}
	}
	e := branch("Taxon", leaf("TaxId", t.ID), leaf("ScientificName", t.Name))
	if t.CommonName != "" {
		e.add(branch("OtherNames", leaf("GenbankCommonName", t.CommonName)))
	}
	e.add(leaf("ParentTaxId", t.Parent), leaf("Rank", t.Rank), leaf("Division", t.Division),
		leaf("Lineage", w.lineage(t)), branch("LineageEx", withIDs...).optional(), aka)
	return e
}

func (w *World) lineage(t Taxon) string {
	return strings.Join(each(w.ancestors(t), func(a Taxon) string { return a.Name }), "; ")
}

func (w *World) tinySeq(r Record) element {
	n, kind := as[Nucleotide](r), "nucleotide"
	if _, ok := r.(Protein); ok {
		kind = "protein"
	}
	return branch("TSeq",
		branch("TSeq_seqtype").attr("value", kind),
		leaf("TSeq_accver", n.ID), leaf("TSeq_taxid", n.TaxID), leaf("TSeq_orgname", w.taxon(n.TaxID).Name),
		leaf("TSeq_defline", n.Title), leaf("TSeq_length", digits(n.length())), leaf("TSeq_sequence", n.Residues))
}

func (w *World) genBankSeq(r Record) element {
	n := as[Nucleotide](r)
	taxon := w.taxon(n.TaxID)
	molecule, geneFeature := n.Biomol, "gene"
	if _, ok := r.(Protein); ok {
		molecule, geneFeature = "AA", "CDS"
	} else if molecule == "genomic" {
		molecule = "DNA"
	}
	var location string
	if n.length() > 0 {
		location = "1.." + digits(n.length())
	}
	feature := func(key string, qualifiers ...element) element {
		return branch("GBFeature",
			leaf("GBFeature_key", key), leaf("GBFeature_location", location), branch("GBFeature_quals", qualifiers...))
	}
	features := branch("GBSeq_feature-table")
	if n.TaxID != "" {
		features.add(feature("source", qualifier("organism", taxon.Name), qualifier("db_xref", "taxon:"+n.TaxID)))
	}
	if n.Gene != "" {
		features.add(feature(geneFeature, qualifier("gene", n.Gene)))
	}
	return branch("GBSeq",
		leaf("GBSeq_locus", unversioned(n.ID)), leaf("GBSeq_length", digits(n.length())), leaf("GBSeq_moltype", molecule),
		leaf("GBSeq_definition", n.Title),
		leaf("GBSeq_primary-accession", unversioned(n.ID)), leaf("GBSeq_accession-version", n.ID),
		leaf("GBSeq_organism", taxon.Name), leaf("GBSeq_taxonomy", w.lineage(taxon)),
		features.optional(),
		// GBSeq has lower case where FASTA has capitals.
		leaf("GBSeq_sequence", strings.ToLower(n.Residues)).optional())
}

func qualifier(name, value string) element {
	return branch("GBQualifier", leaf("GBQualifier_name", name), leaf("GBQualifier_value", value))
}
