package ui

import (
	"fmt"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

// pageLength leaves room in a panel for a few lines around a page.
const pageLength = wording.EmbedLength - 700

// Page is a position in a list that is too long for one panel.
type Page struct {
	Index, Count int // Index counts from 0
}

// PageOf returns the page nearest to index, for total items at size a page.
func PageOf(index, total, size int) Page {
	count := max((total+size-1)/size, 1)
	return Page{min(max(index, 0), count-1), count}
}

// PageOfItems is PageOf for a list that is at hand. It also returns the page's items.
func PageOfItems[T any](items []T, index, size int) (Page, []T) {
	page := PageOf(index, len(items), size)
	from := page.Index * size
	return page, items[from:min(from+size, len(items))]
}

// Paginate splits items into pages of at most size, and fewer where their lines
// are long. It returns the page nearest to index, with its items and their lines.
func Paginate[T any](items []T, index, size int, line func(T) string) (Page, []T, []string) {
	lines := phrase.Each(items, line)
	starts, length := []int{0}, 0
	for i, text := range lines {
		length += phrase.Length(text) + 1
		if start := starts[len(starts)-1]; i > start && (i-start == size || length > pageLength) {
			starts, length = append(starts, i), phrase.Length(text)+1
		}
	}
	page := PageOf(index, len(starts), 1)
	starts = append(starts, len(items))
	from, to := starts[page.Index], starts[page.Index+1]
	return page, items[from:to], lines[from:to]
}

// PaginateLines is Paginate for a list that is only read.
func PaginateLines(lines []string, index int) (Page, []string) {
	page, _, shown := Paginate(lines, index, MaxChoices, func(line string) string { return line })
	return page, shown
}

// Footer says which page this is, or nothing if it is the only one.
func (p Page) Footer() string {
	if p.Count < 2 {
		return ""
	}
	return fmt.Sprintf("Page %d of %d", p.Index+1, p.Count)
}

// Buttons returns Previous and Next, where there are such pages.
func (p Page) Buttons(link func(index int) string) (buttons Row) {
	if p.Index > 0 {
		buttons = append(buttons, Button("Previous", link(p.Index-1)))
	}
	if p.Index+1 < p.Count {
		buttons = append(buttons, Button("Next", link(p.Index+1)))
	}
	return buttons
}
