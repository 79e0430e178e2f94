// Package grouper gathers lines under keys, and gives them back in the order of the
// keys, in bounded memory. What does not fit goes to temporary files, sorted.
package grouper

import (
	"bufio"
	"bytes"
	"cmp"
	"container/heap"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"strings"
)

// groupOverhead is about what a key costs beyond its text: a map's slot, and a group.
const groupOverhead = 100

// A Grouper has any number of tables, numbered from 0, that share its memory.
type Grouper struct {
	room, used int
	tables     []*table
	file       *os.File // of all the runs
	size       int64
}

type table struct {
	places map[string]int32
	groups []Group
	last   int32 // most files give a key's lines together
	runs   []*io.SectionReader
}

// A Group is a key and its lines, each of which ends in a line feed.
type Group struct {
	Key   string
	Lines []byte
}

// New returns a grouper that keeps about room bytes in memory.
func New(room int) *Grouper { return &Grouper{room: room} }

// Add files a line, which has no line feed, under a key. An empty one only makes the key known.
func (g *Grouper) Add(number int, key, line string) error {
	for len(g.tables) <= number {
		g.tables = append(g.tables, &table{places: map[string]int32{}})
	}
	t := g.tables[number]
	if len(t.groups) == 0 || t.groups[t.last].Key != key {
		var known bool
		if t.last, known = t.places[key]; !known {
			key = strings.Clone(key) // it may be part of a long line
			t.last, g.used = int32(len(t.groups)), g.used+len(key)+groupOverhead
			t.places[key], t.groups = t.last, append(t.groups, Group{Key: key})
		}
	}
	if group := &t.groups[t.last]; line != "" {
		g.used -= cap(group.Lines)
		group.Lines = append(append(slices.Grow(group.Lines, len(line)+1), line...), '\n')
		g.used += cap(group.Lines)
	}
	if g.used < g.room {
		return nil
	}
	if err := g.spill(); err != nil {
		return fmt.Errorf("cannot write a temporary file: %w", err)
	}
	return nil
}

func (t *table) sort() {
	t.places = map[string]int32{}
	slices.SortFunc(t.groups, func(a, b Group) int { return strings.Compare(a.Key, b.Key) })
}

func (g *Grouper) spill() (err error) {
	if g.file == nil {
		if g.file, err = os.CreateTemp("", "elq-*"); err != nil {
			return err
		}
		_ = os.Remove(g.file.Name()) // where the system allows this, a killed process leaves nothing
	}
	w := bufio.NewWriterSize(g.file, 1<<16)
	for _, t := range g.tables {
		t.sort()
		start, head := g.size, []byte(nil)
		for _, group := range t.groups {
			head = append(binary.AppendUvarint(binary.AppendUvarint(head[:0], uint64(len(group.Key))), uint64(len(group.Lines))), group.Key...)
			_, _ = w.Write(head) // an error stays until Flush
			_, _ = w.Write(group.Lines)
			g.size += int64(len(head) + len(group.Lines))
		}
		t.groups, t.runs = nil, append(t.runs, io.NewSectionReader(g.file, start, g.size-start))
	}
	g.used = 0
	return w.Flush()
}

// Close removes the temporary file.
func (g *Grouper) Close() error {
	if g.file == nil {
		return nil
	}
	defer os.Remove(g.file.Name()) //nolint:errcheck // it is usually gone already
	return g.file.Close()
}

// Drain yields a table's groups in the byte order of their keys, and lets go of them.
// Nothing may be added once it has been called.
func (g *Grouper) Drain(number int) iter.Seq2[Group, error] {
	return func(yield func(Group, error) bool) {
		if number >= len(g.tables) {
			return
		}
		t := g.tables[number]
		t.sort()
		all := runs{{memory: t.groups}}
		for _, section := range t.runs {
			all = append(all, &run{file: bufio.NewReaderSize(section, 1<<14)})
		}
		t.groups, t.runs = nil, nil
		if err := all.merge(yield); err != nil {
			yield(Group{}, fmt.Errorf("cannot read a temporary file: %w", err))
		}
	}
}

// A run is a sorted sequence of groups.
type run struct {
	head   Group
	memory []Group
	file   *bufio.Reader
}

func (r *run) advance() error {
	if r.file == nil {
		if len(r.memory) == 0 {
			return io.EOF
		}
		r.head, r.memory = r.memory[0], r.memory[1:]
		return nil
	}
	keySize, err := binary.ReadUvarint(r.file)
	if err != nil {
		return err
	}
	size, sizeErr := binary.ReadUvarint(r.file)
	data := make([]byte, keySize+size)
	if _, err := io.ReadFull(r.file, data); errors.Join(sizeErr, err) != nil {
		return fmt.Errorf("a group is cut short: %w", errors.Join(sizeErr, err))
	}
	r.head = Group{string(data[:keySize]), data[keySize:]}
	return nil
}

// runs is a heap, by the key at the head of each.
type runs []*run

func (h runs) Len() int           { return len(h) }
func (h runs) Less(i, j int) bool { return h[i].head.Key < h[j].head.Key }
func (h runs) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *runs) Push(r any)        { *h = append(*h, r.(*run)) } //nolint:forcetypeassert // only runs are pushed
func (h *runs) Pop() any          { *h = (*h)[:len(*h)-1]; return nil }

func (h runs) merge(yield func(Group, error) bool) error {
	var live runs
	for _, r := range h {
		if err := r.advance(); err == nil {
			heap.Push(&live, r)
		} else if err != io.EOF {
			return err
		}
	}
	for len(live) > 0 {
		group := Group{Key: live[0].head.Key}
		for len(live) > 0 && live[0].head.Key == group.Key {
			if group.Lines == nil {
				group.Lines = live[0].head.Lines
			} else {
				group.Lines = append(group.Lines, live[0].head.Lines...)
			}
			if err := live[0].advance(); err == io.EOF {
				heap.Pop(&live)
			} else if err != nil {
				return err
			} else {
				heap.Fix(&live, 0)
			}
		}
		if !yield(group, nil) {
			break
		}
	}
	return nil
}

// Join returns the distinct lines with a separator between them, shorter first and
// then in byte order. So the result does not depend on the order in which they came.
func (g Group) Join(separator byte) string {
	text := bytes.TrimSuffix(g.Lines, []byte{'\n'})
	if bytes.IndexByte(text, '\n') < 0 {
		return string(text)
	}
	lines := bytes.Split(text, []byte{'\n'})
	slices.SortFunc(lines, func(a, b []byte) int { return cmp.Or(len(a)-len(b), bytes.Compare(a, b)) })
	return string(bytes.Join(slices.CompactFunc(lines, bytes.Equal), []byte{separator}))
}
