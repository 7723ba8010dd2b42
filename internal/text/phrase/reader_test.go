package phrase_test

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

// reading is what Discord's client makes of a line of Markdown.
type reading struct {
	shown        string
	links, picks []string
	marks        string // those that are neither escaped nor within a link or a pick
}

// The client tries its rules in this order at each place. They share no code with the escaper.
var (
	readEscape   = regexp.MustCompile(`^\\([^0-9A-Za-z\s])`)
	readAutolink = regexp.MustCompile(`^<([^: <>]+:/[^ >]+)>`)
	readLink     = regexp.MustCompile(`^(?:https?|steam)://[^\s<]+[^<.,:;"')\]\s]`)
	readPick     = regexp.MustCompile(`^<(?:[@#][!&]?\d+|a?:\w+:\d+|t:-?\d+(?::\w)?|/[^:<>]+:\d+|id:[a-z-]+)>`)
)

func read(markdown string) (r reading) {
	for markdown != "" {
		_, size := utf8.DecodeRuneInString(markdown)
		taken, shown := markdown[:size], markdown[:size]
		if m := readEscape.FindStringSubmatch(markdown); m != nil {
			taken, shown = m[0], m[1]
		} else if m := readAutolink.FindStringSubmatch(markdown); m != nil {
			taken, shown, r.links = m[0], m[1], append(r.links, m[1])
		} else if link := readLink.FindString(markdown); link != "" {
			taken, shown, r.links = link, link, append(r.links, link)
		} else if pick := readPick.FindString(markdown); pick != "" {
			taken, shown, r.picks = pick, pick, append(r.picks, pick)
		} else if strings.ContainsAny(taken, "\\*_~|`[]<\n") {
			r.marks += taken
		}
		r.shown, markdown = r.shown+shown, markdown[len(taken):]
	}
	return r
}

// openIsolates counts the isolates that a text leaves open. One closed too many counts as well.
func openIsolates(text string) (open int) {
	for _, r := range text {
		switch r {
		case '\u2066', '\u2067', '\u2068':
			open++
		case '\u2069':
			if open--; open < 0 {
				return open
			}
		}
	}
	return open
}
