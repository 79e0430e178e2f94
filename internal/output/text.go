package output

import (
	"strings"

	"github.com/rivo/uniseg"
)

// alignRow pads or cuts each cell to its width. A column of no width is left out.
func alignRow(cells []string, widths []int) string {
	var b strings.Builder
	for i, cell := range cells {
		if widths[i] > 0 {
			cell = shorten(cell, widths[i])
			b.WriteString(cell + strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell)+gutter))
		}
	}
	return strings.TrimRight(b.String(), " ")
}

// shorten cuts text to a width on the screen. A width of 0 is no limit.
func shorten(text string, width int) string {
	if width <= 0 || uniseg.StringWidth(text) <= width {
		return text
	}
	end := 0
	for g, used := uniseg.NewGraphemes(text), 0; g.Next(); {
		if used += g.Width(); used >= width {
			break
		}
		_, end = g.Positions()
	}
	return text[:end] + "…"
}

// wrap breaks text into lines that hang under its first, after the lead.
func wrap(lead, text string, width int) string {
	var b strings.Builder
	b.WriteString(lead)
	used := uniseg.StringWidth(lead)
	indent := used
	if width > 0 && width-indent < narrowest {
		indent = width / 2
	}
	for i, word := range strings.Fields(oneLine(text)) {
		size := uniseg.StringWidth(word)
		if used > indent && width > 0 && used+1+size > width {
			b.WriteString("\n" + strings.Repeat(" ", indent))
			used = indent
		} else if i > 0 {
			b.WriteByte(' ')
			used++
		}
		b.WriteString(word)
		used += size
	}
	return strings.TrimRight(b.String(), " ")
}

// A page is text for people, made of headings and indented lists.
type page struct {
	strings.Builder
	width int
}

func (p *page) heading(text string) {
	if p.Len() > 0 {
		p.WriteByte('\n')
	}
	p.WriteString(wrap("", text, p.width) + "\n")
}

// list aligns the rows, and wraps the last cell of each.
func (p *page) list(rows [][]string) {
	if len(rows) == 0 {
		return
	}
	last := len(rows[0]) - 1
	widths := make([]int, last)
	for _, row := range rows {
		for i, cell := range row[:last] {
			widths[i] = max(widths[i], uniseg.StringWidth(cell))
		}
	}
	start := gutter
	for _, width := range widths {
		if width > 0 {
			start += width + gutter
		}
	}
	for _, row := range rows {
		lead := strings.Repeat(" ", gutter) + oneLine(alignRow(row[:last], widths))
		p.WriteString(wrap(lead+strings.Repeat(" ", max(0, start-uniseg.StringWidth(lead))), row[last], p.width) + "\n")
	}
}

// section is a heading and a list, or nothing if the list is empty.
func (p *page) section(heading string, rows [][]string) {
	if len(rows) > 0 {
		p.heading(heading)
		p.list(rows)
	}
}
