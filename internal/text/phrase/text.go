// Package phrase holds the small parts of sentences for Discord: users' text made
// harmless, and lists cut to size. Its results are Markdown unless a function says otherwise.
package phrase

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"regexp"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/rankgate/rankgate/internal/snowflake"
)

var (
	inlineMarks = strings.NewReplacer(
		`\`, `\\`, `*`, `\*`, `_`, `\_`, `~`, `\~`, "`", "\\`", `|`, `\|`, `[`, `\[`, `]`, `\]`, `<`, `\<`,
		"@everyone", "@\u200beveryone", "@here", "@\u200bhere",
	)
	// lineMark finds what would start a heading, a quotation or a list.
	lineMark = regexp.MustCompile(`^(\d*)([#>+-]|[.)](?: |$))`)
	// bareLink is an address that Discord links whole, backslashes and all.
	bareLink = regexp.MustCompile(`^https?://[a-zA-Z0-9][\w./?=&%#:+-]*[a-zA-Z0-9/][.,;:!?)…]*$`)
)

// Escape makes plain text show as typed, on one line.
func Escape(plain string) string {
	words := strings.Fields(plain)
	for i, word := range words {
		if !bareLink.MatchString(word) {
			words[i] = inlineMarks.Replace(word)
		}
	}
	return lineMark.ReplaceAllString(strings.Join(words, " "), `$1\$2`)
}

// Quote is Escape for text that may be long: it keeps at most limit characters.
func Quote(plain string, limit int) string { return Escape(Cut(plain, limit)) }

// Length counts characters by the strictest of Discord's ways.
func Length(text string) (n int) {
	for _, r := range text {
		n += utf16.RuneLen(r)
	}
	return n
}

// Cut shortens text to limit characters, ending it with an ellipsis if it has to.
func Cut(text string, limit int) string {
	if Length(text) <= limit {
		return text
	}
	n := 0
	for i, r := range text {
		if n += utf16.RuneLen(r); n >= limit {
			return text[:i] + "…"
		}
	}
	return text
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

// List writes "a, b and c". Past most items it counts the rest.
func List(items []string, most int) string {
	if len(items) > most {
		items = append(items[:most:most], fmt.Sprintf("%d more", len(items)-most))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Fit is List with as many items as fit in about limit characters, and at least one.
func Fit(items []string, limit int) string {
	most := 0
	for ; most < len(items) && Length(items[most]) <= limit; most++ {
		limit -= Length(items[most]) + len(", ")
	}
	return List(items, max(most, 1))
}

// Each words every item of a list.
func Each[T any](items []T, word func(T) string) []string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = word(item)
	}
	return words
}

// Count writes "1 role" or "3 roles".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Sentence gives a clause its capital and its full stop.
func Sentence(clause string) string {
	if clause != "" && 'a' <= clause[0] && clause[0] <= 'z' {
		clause = strings.ToUpper(clause[:1]) + clause[1:]
	}
	return clause + "."
}

// User shows a user by their current name. In the bot's messages it pings nobody.
func User(id snowflake.ID) string { return "<@" + id.String() + ">" }

// Time shows a moment in each reader's own time zone.
func Time(t time.Time) string { return fmt.Sprintf("<t:%d:f>", t.Unix()) }

// Until writes " until" and the time, or nothing for the zero time.
func Until(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return " until " + Time(t)
}

// Bullets makes a Markdown list.
func Bullets(lines []string) []string {
	return Each(lines, func(line string) string { return "- " + line })
}

// Fold returns a name without its differences of case and spacing, which people
// who type it do not mean.
func Fold(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), " ")) }

// Digest stands in for text that might not fit in a custom ID.
func Digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return base64.RawURLEncoding.EncodeToString(sum[:6])
}
