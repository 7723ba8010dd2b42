// Package bottoken tidies a bot's token as people paste it, and recognises one
// that was pasted in the wrong place.
package bottoken

import (
	"regexp"
	"strings"
	"unicode"
)

var (
	prefix = regexp.MustCompile(`(?i)^bot(\s+|$)`)
	// usual is the format in use. Discord promises none, so it never serves to
	// refuse a token.
	usual = regexp.MustCompile(`[\w-]{20,}\.[\w-]{5,}\.[\w-]{20,}`)
)

// Trim removes a "Bot " prefix, and what copying and pasting leaves around a token.
func Trim(text string) string { return trimStray(prefix.ReplaceAllString(trimStray(text), "")) }

func trimStray(text string) string {
	return strings.TrimFunc(text, func(r rune) bool {
		return r == '`' || unicode.In(r, unicode.White_Space, unicode.Quotation_Mark, unicode.Cf)
	})
}

// In reports whether text holds something that looks like a token.
func In(text string) bool { return usual.MatchString(text) }

// Redact masks whatever looks like a token.
func Redact(text string) string { return usual.ReplaceAllLiteralString(text, "[token]") }
