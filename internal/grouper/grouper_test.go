package grouper_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/elq/elq/elink"
	"github.com/elq/elq/internal/grouper"
)

func TestTheGroupsAreTheSameInAnyRoom(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	for _, room := range []int{1, 5000, 1 << 30} {
		g, random := grouper.New(room), rand.New(rand.NewPCG(1, 2))
		want := []map[string][]string{{}, {}, {}}
		for range 2000 {
			table, key, line := 2*random.IntN(2), strconv.Itoa(random.IntN(300)), strings.TrimPrefix(strconv.Itoa(random.IntN(20)), "0")
			if want[table][key] = append(want[table][key], line); g.Add(table, key, line) != nil {
				t.Fatal("cannot add")
			}
		}
		for table, groups := range want {
			var got, expected []string
			for group, err := range g.Drain(table) {
				got = append(got, fmt.Sprint(group.Key, "=", group.Join(' '), err))
			}
			for _, key := range slices.Sorted(maps.Keys(groups)) {
				expected = append(expected, fmt.Sprint(key, "=", strings.TrimSpace(strings.Join(elink.SortIDs(groups[key]), " ")), nil))
			}
			if !slices.Equal(got, expected) {
				t.Errorf("room %d, table %d: got %.200q, want %.200q", room, table, got, expected)
			}
		}
		err := g.Close()
		if left, _ := os.ReadDir(dir); err != nil || len(left) > 0 {
			t.Errorf("%v is left: %v", left, err)
		}
	}
}
