package phrase

import (
	"regexp"
	"slices"
	"strings"
)

var (
	inlineMarks = strings.NewReplacer(
		`\`, `\\`, `*`, `\*`, `_`, `\_`, `~`, `\~`, "`", "\\`", `|`, `\|`, `[`, `\[`, `]`, `\]`, `<`, `\<`,
		"@everyone", "@\u200beveryone", "@here", "@\u200bhere",
		// What only starts like a link would still swallow the backslashes after it.
		"http://", "http:\u200b//", "https://", "https:\u200b//", "steam://", "steam:\u200b//",
	)
	// linkMarks would ping, or end bold text, even from within a link.
	linkMarks = strings.NewReplacer("@everyone", "%40everyone", "@here", "%40here", "**", "%2A%2A")
	// lineMark finds what would start a heading, a quotation or a list.
	lineMark = regexp.MustCompile(`^(\d*)([#>+-]|[.)](?: |$))`)
	// simpleLink needs no brackets for Discord to find its end, if a space follows.
	simpleLink = regexp.MustCompile(`^https?://[\w./?=&%#:+@!-]+[a-zA-Z0-9/?=&%#+!-]$`)
)

// Escape makes plain text show as typed, on one line, whatever stands beside it.
// Links stay links, and mentions are only text.
func Escape(plain string) string { return isolate(style{}.write(plain)) }

// Quote is Escape for a name, or other short text: it shows what Name does.
func Quote(plain string, limit int) string { return Escape(visible(plain, limit)) }

// Note is Escape for what someone wrote in a command, cut to limit characters. What
// they picked shows as picked, so it is only for messages that allow no pings.
func Note(typed string, limit int) string {
	return isolate(style{picks: true}.write(Cut(Tidy(typed), limit)))
}

// Reason is Note for a whole text that ends its line.
func Reason(typed string) string { return style{picks: true, endsLine: true}.write(typed) }

// style is a way to write users' text as Markdown.
type style struct {
	picks    bool // Discord's notation in angle brackets keeps its meaning
	endsLine bool // nothing follows the text
}

func (s style) write(text string) string {
	var b strings.Builder
	all := slices.Collect(parts(singleSpaced(Tidy(text))))
	for i, p := range all {
		switch {
		case p.kind == words, p.kind == pick && !s.picks:
			b.WriteString(inlineMarks.Replace(p.text))
		case p.kind == bareLink && s.standsAlone(all, i):
			b.WriteString(s.link(p.text))
		case p.kind == bareLink:
			b.WriteString("<" + s.link(p.text) + ">")
		case p.kind == bracketedLink && !s.picks:
			b.WriteString(`\<` + s.link(p.text) + ">")
		default:
			b.WriteString(p.text)
		}
	}
	return lineMark.ReplaceAllString(b.String(), `$1\$2`)
}

func (s style) link(address string) string {
	if s.picks {
		return address
	}
	return linkMarks.Replace(address)
}

// standsAlone reports whether Discord finds both ends of a link without brackets.
func (s style) standsAlone(all []part, i int) bool {
	if !simpleLink.MatchString(all[i].text) || i > 0 && !strings.HasSuffix(all[i-1].text, " ") {
		return false
	}
	if i == len(all)-1 {
		return s.endsLine
	}
	after := strings.TrimLeft(all[i+1].text, ".,:;")
	return strings.HasPrefix(after, " ") || after == "" && i+2 == len(all) && s.endsLine
}
