-- Made-up rows in the tables of org.Hs.eg.sqlite that are read.
CREATE TABLE genes (_id, gene_id);
CREATE TABLE gene_info (_id, gene_name, symbol);
CREATE TABLE genetype (_id, gene_type);
CREATE TABLE alias (_id, alias_symbol);
CREATE TABLE chromosomes (_id, chromosome);
CREATE TABLE cytogenetic_locations (_id, cytogenetic_location);
CREATE TABLE pubmed (_id, pubmed_id);
CREATE TABLE omim (_id, omim_id);
CREATE TABLE refseq (_id, accession);

INSERT INTO genes VALUES (1, '99000001'), (2, '99000002'), (3, '99000003');
INSERT INTO gene_info VALUES (1, 'made-up gene one', 'ONE'), (2, 'made-up gene two', 'TWO'), (3, 'made-up gene three', 'ON');
INSERT INTO genetype VALUES (1, 'protein-coding'), (2, 'protein-coding'), (3, 'pseudo');
INSERT INTO alias VALUES (1, 'UNO'), (1, 'ONE');
INSERT INTO chromosomes VALUES (1, 'X'), (1, 'Y');
INSERT INTO cytogenetic_locations VALUES (1, 'Xp1'), (1, 'Yp1');
INSERT INTO pubmed VALUES (1, '100000001'), (1, '99000002'), (1, '99000001'), (2, '100000001'), (3, '99000009');
INSERT INTO omim VALUES (1, '990001'), (1, '990002'), (1, '990009'), (3, '990003');
INSERT INTO refseq VALUES (1, 'NM_991'), (1, 'NP_991'), (1, 'XR_993'), (2, 'NP_992');
