package main

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/elq/elq/internal/standin"
)

// largestBatch is the most that a tool is known to take: ids, or for ESearch hits.
var largestBatch = map[string]int{
	"elink":    200,    // none is documented; this is the size at which NBK25499 advises POST
	"esummary": 500,    // NCBI refuses more in JSON
	"efetch":   10_000, // this and the next two: NBK25499
	"epost":    10_000,
	"esearch":  10_000,
}

// check holds every client to the same paths, and elq to good manners too.
func (r result) check(want []string) error {
	err := samePaths(r.paths, want)
	if r.client.name == elq {
		err = errors.Join(err, polite(r.requests))
	}
	return err
}

// samePaths ignores order, but not repeats.
func samePaths(got, want []string) error {
	if len(want) == 0 {
		return errors.New("the data have no path for this query, so it would measure nothing")
	}
	surplus := make(map[string]int)
	for _, path := range got {
		surplus[path]++
	}
	for _, path := range want {
		surplus[path]--
	}
	maps.DeleteFunc(surplus, func(_ string, n int) bool { return n == 0 })
	if len(surplus) == 0 {
		return nil
	}
	example, fault := slices.Min(slices.Collect(maps.Keys(surplus))), "missing"
	if surplus[example] > 0 {
		fault = "extra"
	}
	return fmt.Errorf("got %d paths, want %d; %d differ, and %q is %s", len(got), len(want), len(surplus), example, fault)
}

func polite(requests []standin.Request) error {
	var errs []error
	if n := refusals(requests); n > 0 {
		errs = append(errs, fmt.Errorf("%d of %d requests drew a 429", n, len(requests)))
	}
	for i, r := range requests {
		if limit, known := largestBatch[r.Tool]; known && size(r) > limit {
			errs = append(errs, fmt.Errorf("request %d asks %s for %d, and it is known to take only %d", i+1, r.Tool, size(r), limit))
		}
	}
	return errors.Join(errs...)
}

func refusals(requests []standin.Request) (n int) {
	for _, r := range requests {
		if r.Status == http.StatusTooManyRequests {
			n++
		}
	}
	return n
}

// size is the number of ids in a request or, if it has none, of records asked for.
func size(r standin.Request) int {
	ids := strings.FieldsFunc(strings.Join(r.Form["id"], ","), func(c rune) bool { return c == ',' || unicode.IsSpace(c) })
	if len(ids) > 0 {
		return len(ids)
	}
	n, _ := strconv.Atoi(r.Form.Get("retmax")) // 0 if there is none
	return n
}
