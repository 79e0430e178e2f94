package ncbi

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"strconv"

	"github.com/elq/elq/elink"
)

// Info is what EInfo says of a database. It is a guide and no proof: it omits
// links and tags that work, and lists links to databases that are gone.
type Info struct {
	Name  string
	Count int               // of records
	Tags  map[string]string // search tag to its full name
	Links map[string]string // link name to the database that it leads to
}

// Databases returns the names of NCBI's databases.
func (c *Client) Databases(ctx context.Context) ([]string, error) {
	return ask(ctx, c, "einfo", url.Values{"retmode": {"json"}}, decodeDatabases)
}

// Info describes a database.
func (c *Client) Info(ctx context.Context, db string) (*Info, error) {
	return ask(ctx, c, "einfo", url.Values{"db": {db}, "retmode": {"json"}}, decodeInfo)
}

// IDTag returns the search tag by which elq finds a database's public ids.
func IDTag(db string) string {
	if isSequenceDB(db) {
		return "ACCN"
	}
	return cmp.Or(accessionForms[db].tag, "UID")
}

func decodeDatabases(root *elink.Node) ([]string, error) {
	n, err := body(root, "einforesult")
	if err != nil {
		return nil, err
	}
	databases := texts(items(n, "dblist", "dbname"))
	if len(databases) == 0 {
		return nil, errors.New("the reply lists no database")
	}
	return databases, nil
}

func decodeInfo(root *elink.Node) (*Info, error) {
	n, err := body(root, "einforesult")
	if err != nil {
		return nil, err
	}
	db := n.Child("dbinfo")
	info := &Info{Name: db.Child("dbname").Value(), Tags: map[string]string{}, Links: map[string]string{}}
	if info.Count, err = strconv.Atoi(db.Child("count").Value()); err != nil {
		return nil, errors.New("the reply describes no database")
	}
	for _, field := range items(db, "fieldlist", "field") {
		info.Tags[field.Child("name").Value()] = field.Child("fullname").Value()
	}
	for _, link := range items(db, "linklist", "link") {
		info.Links[link.Child("name").Value()] = link.Child("dbto").Value()
	}
	return info, nil
}
