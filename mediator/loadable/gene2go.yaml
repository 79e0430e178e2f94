# NCBI's gene2go. A row with NOT is a <denial>, and any other an <annotation>.
version: 1

rules:
  - name: gene2go-component
    about: NCBI's gene2go annotates the gene with this part of the cell. The qualifier says how
    from: ncbi_gene
    label: has_cellular_location
    to: go
    view: gene2go
    origin: annotation
    id: term
    when_origin: aspect = "cellular_component"
    attributes: &attributes {evidence: evidence, qualifier: qualifier, publications: paper}
    reverse: gene2go
    match: [{origin: '{"annotation": {"term": "GO:0005737", "aspect": "cellular_component"}}', gives: "GO:0005737"}]
    no_match:
      - origin: '{"denial": {"term": "GO:0005737", "aspect": "cellular_component"}}'
      - origin: '{"annotation": {"term": "GO:0006954", "aspect": "biological_process"}}'

  - name: gene2go-function
    about: NCBI's gene2go annotates the gene with this molecular function. The qualifier says how
    from: ncbi_gene
    label: has_molecular_function
    to: go
    view: gene2go
    origin: annotation
    id: term
    when_origin: aspect = "molecular_function"
    attributes: *attributes
    reverse: gene2go
    match: [{origin: '{"annotation": {"term": "GO:0003779", "aspect": "molecular_function"}}', gives: "GO:0003779"}]
    no_match:
      - origin: '{"denial": {"term": "GO:0003779", "aspect": "molecular_function"}}'
      - origin: '{"annotation": {"term": "GO:0005737", "aspect": "cellular_component"}}'

  - name: gene2go-process
    about: NCBI's gene2go annotates the gene with this process. The qualifier says how
    from: ncbi_gene
    label: participates_in_biological_process
    to: go
    view: gene2go
    origin: annotation
    id: term
    when_origin: aspect = "biological_process"
    attributes: *attributes
    reverse: gene2go
    match: [{origin: '{"annotation": {"term": "GO:0006954", "aspect": "biological_process"}}', gives: "GO:0006954"}]
    no_match:
      - origin: '{"denial": {"term": "GO:0006954", "aspect": "biological_process"}}'
      - origin: '{"annotation": {"term": "GO:0003779", "aspect": "molecular_function"}}'

  - name: gene2go-denial
    about: NCBI's gene2go annotates the gene with NOT and this term
    from: ncbi_gene
    label: is_denied_annotation
    to: go
    view: gene2go
    origin: denial
    id: term
    attributes: *attributes
    reverse: gene2go
    match: [{origin: '{"denial": {"term": "GO:0005737", "aspect": "cellular_component"}}', gives: "GO:0005737"}]
    no_match: [{origin: '{"annotation": {"term": "GO:0005737", "aspect": "cellular_component"}}'}]

planning:
  - {rule: gene2go-component, fan_out: 7, fan_in: 60, exact_reverse: true}
  - {rule: gene2go-function, fan_out: 5, fan_in: 20, exact_reverse: true}
  - {rule: gene2go-process, fan_out: 9, fan_in: 15, exact_reverse: true}
  - {rule: gene2go-denial, fan_out: 0.1, fan_in: 2, exact_reverse: true}
