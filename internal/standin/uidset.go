package standin

import "slices"

// A set of UIDs is an ascending slice without repeats. Sets share memory with
// the indexes, so these functions never write to their arguments.

func union(sets ...[]uid) []uid {
	switch len(sets) {
	case 0:
		return nil
	case 1:
		return sets[0]
	}
	a, b := union(sets[:len(sets)/2]...), union(sets[len(sets)/2:]...)
	both := make([]uid, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		least := min(a[0], b[0])
		both = append(both, least)
		if a[0] == least {
			a = a[1:]
		}
		if b[0] == least {
			b = b[1:]
		}
	}
	return append(append(both, a...), b...)
}

func intersection(a, b []uid) []uid {
	if len(a) > len(b) {
		a, b = b, a
	}
	return where(a, func(u uid) bool { return holds(b, u) })
}

func difference(a, b []uid) []uid {
	return where(a, func(u uid) bool { return !holds(b, u) })
}

func holds(set []uid, u uid) bool {
	_, ok := slices.BinarySearch(set, u)
	return ok
}

func where(set []uid, keep func(uid) bool) []uid {
	var kept []uid
	for _, u := range set {
		if keep(u) {
			kept = append(kept, u)
		}
	}
	return kept
}

func setOf(uids []uid) []uid {
	return slices.Compact(slices.Sorted(slices.Values(uids)))
}

// newestFirst returns a set in the order in which Entrez lists it.
func newestFirst(set []uid) []uid {
	list := slices.Clone(set)
	slices.Reverse(list)
	return list
}
