package phrase

import (
	"fmt"
	"iter"
	"strings"
	"unicode/utf16"

	"github.com/rivo/uniseg"
)

// Length counts characters by the strictest of Discord's ways.
func Length(text string) (n int) {
	for _, r := range text {
		n += utf16.RuneLen(r)
	}
	return n
}

// Cut shortens plain text or Markdown to limit characters, ending it with an ellipsis
// if it has to. A link, a pick, an escaped mark and whatever shows as one character
// are kept whole or left out, and no isolate stays open.
func Cut(text string, limit int) string {
	if Length(text) <= limit {
		return text
	}
	var (
		kept, ending          = 0, "…"
		end, length, isolates int
		inLink, escaping      bool
	)
	for next := range uncuttable(text) {
		end += len(next.text)
		if length += Length(next.text); length >= limit {
			break
		}
		for _, r := range next.text {
			isolates = isolatesAfter(isolates, r)
		}
		escaping = !escaping && next.text == `\`
		// Discord takes all up to the next space for part of a bare link.
		inLink = next.kind == bareLink || inLink && strings.TrimSpace(next.text) != ""
		closing := "…" + strings.Repeat(popIsolate, isolates)
		if inLink {
			closing = " " + closing
		}
		if !escaping && length+Length(closing) <= limit {
			kept, ending = end, closing
		}
	}
	return text[:kept] + ending
}

// uncuttable yields the links and picks of a text, and the rest by grapheme cluster.
func uncuttable(text string) iter.Seq[part] {
	return func(yield func(part) bool) {
		for p := range parts(text) {
			for rest := p.text; rest != ""; rest = rest[len(p.text):] {
				if p.kind == words {
					p.text, _, _, _ = uniseg.FirstGraphemeClusterInString(rest, -1)
				}
				if !yield(p) {
					return
				}
			}
		}
	}
}

// Lines joins as many whole lines as fit in limit characters, and counts the
// rest. A first line that is too long by itself is cut.
func Lines(lines []string, limit int) string {
	if all := strings.Join(lines, "\n"); Length(all) <= limit {
		return all
	}
	const reserve = len("\n…and 10000 more.")
	kept, room := 0, limit-reserve
	for ; kept < len(lines) && Length(lines[kept]) < room; kept++ {
		room -= Length(lines[kept]) + 1
	}
	switch {
	case len(lines) == 1:
		return Cut(lines[0], limit)
	case kept == 0:
		return fmt.Sprintf("%s\n…and %d more.", Cut(lines[0], room), len(lines)-1)
	}
	return fmt.Sprintf("%s\n…and %d more.", strings.Join(lines[:kept], "\n"), len(lines)-kept)
}
