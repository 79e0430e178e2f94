package human

// A vocabulary has the ids that UniProt's JSON gives to terms which flat text
// only names. A term that no JSON entry has used goes without.
type vocabulary struct {
	keywords  map[string]keyword
	diseases  map[string]string // DI- numbers
	locations map[string]string // SL- numbers
}

type keyword struct {
	ID       string `json:"id,omitempty"`
	Category string `json:"category,omitempty"`
	Name     string `json:"name"`
}

func newVocabulary() vocabulary {
	return vocabulary{make(map[string]keyword), make(map[string]string), make(map[string]string)}
}

func (v vocabulary) learn(e *jsonEntry) {
	for _, k := range e.Keywords {
		v.keywords[k.Name] = k
	}
	for _, c := range e.Comments {
		v.diseases[c.Disease.DiseaseID] = c.Disease.DiseaseAccession
		for _, place := range c.SubcellularLocations {
			for _, term := range place {
				v.locations[term.Value] = term.ID
			}
		}
	}
}

func (v vocabulary) keyword(name string) keyword {
	k := v.keywords[name]
	k.Name = name
	return k
}
