// Package phrase holds the small parts of sentences for Discord: users' text made
// harmless, and lists cut to size. Its results are Markdown unless a function says otherwise.
package phrase

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/duration"
)

// List writes "a, b and c". Past most items it counts the rest.
func List(items []string, most int) string { return join(items, most, " and ") }

// AnyOf is List with "or".
func AnyOf(items []string, most int) string { return join(items, most, " or ") }

func join(items []string, most int, beforeLast string) string {
	if len(items) > most {
		items = append(items[:most:most], fmt.Sprintf("%d more", len(items)-most))
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + beforeLast + items[len(items)-1]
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

// Lasting is Until with the length in words, which shows how a duration was read.
func Lasting(length time.Duration, end time.Time) string {
	if end.IsZero() || length < time.Second {
		return Until(end)
	}
	return Until(end) + " (" + duration.Format(length) + ")"
}

// Bullets makes a Markdown list.
func Bullets(lines []string) []string {
	return Each(lines, func(line string) string { return "- " + line })
}

// Fold returns a name without its differences of case and spacing, which people
// who type it do not mean.
func Fold(name string) string { return strings.ToLower(singleSpaced(name)) }

// Digest stands in for text that might not fit in a custom ID.
func Digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return base64.RawURLEncoding.EncodeToString(sum[:6])
}
