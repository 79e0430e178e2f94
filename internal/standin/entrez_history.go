package standin

import (
	"fmt"
	"strconv"
	"sync"
)

// history is the history server: sessions, each a list of saved sets.
type history struct {
	mu       sync.Mutex
	opened   int // never reset, so that a forgotten WebEnv is not issued again
	sessions map[string][]savedSet
}

type savedSet struct {
	table *table
	uids  []uid
}

func (h *history) forget() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.sessions = nil
}

// save adds a set to the call's session, opening one if it has none that is
// still known, and returns the query key.
func (c *call) save(t *table, uids []uid) string {
	h := c.history
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.sessions == nil {
		h.sessions = make(map[string][]savedSet)
	}
	if h.sessions[c.webEnv] == nil {
		h.opened++
		c.webEnv = fmt.Sprintf("MCID_%024x", h.opened)
	}
	h.sessions[c.webEnv] = append(h.sessions[c.webEnv], savedSet{t, uids})
	return strconv.Itoa(len(h.sessions[c.webEnv]))
}

func (c *call) savedSet(t *table, key string) ([]uid, error) {
	if c.webEnv == "" {
		return nil, serviceError("WebEnv parameter is required")
	}
	h := c.history
	h.mu.Lock()
	defer h.mu.Unlock()
	sets := h.sessions[c.webEnv]
	n, err := strconv.Atoi(key)
	if err != nil || n < 1 || n > len(sets) || sets[n-1].table != t {
		return nil, serviceError("Unable to obtain query #" + key)
	}
	return sets[n-1].uids, nil
}
