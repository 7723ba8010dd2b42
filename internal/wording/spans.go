package wording

import (
	"regexp"
	"strings"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Span is a run of plain text, for a front end that does not draw Discord's Markdown.
type Span struct {
	Text       string
	Bold, Code bool
	User       permissions.ID // whom it names, if anyone
}

var (
	// marks finds all the Markdown that the bot writes: an escape, bold, code, a link, and
	// Discord's notation in angle brackets.
	marks   = regexp.MustCompile("\\\\[[:punct:]]|\\*\\*|`[^`]*`|<(?:https?://[^\\s>]+|[@#][!&]?\\d+|t:-?\\d+(?::\\w)?|a?:\\w+:\\d+|/[^<>:]+:\\d+)>|https?://[^\\s<]+")
	mention = regexp.MustCompile(`<@!?(\d+)>`)
)

// Mentioned lists the users in some of the bot's Markdown.
func Mentioned(markdown string) (users []permissions.ID) {
	for _, match := range mention.FindAllStringSubmatch(markdown, -1) {
		users = append(users, snowflake.From(match[1]))
	}
	return users
}

// Spans reads the bot's own Markdown as Discord would show it to the reader, with times in UTC.
func (n Names) Spans(markdown string) (spans []Span) {
	bold, done := false, 0
	add := func(span Span) {
		span.Text, span.Bold = strings.ReplaceAll(span.Text, "\u200b", ""), bold
		if span.Text != "" {
			spans = append(spans, span)
		}
	}
	for _, at := range marks.FindAllStringIndex(markdown, -1) {
		add(Span{Text: markdown[done:at[0]]})
		if mark := markdown[at[0]:at[1]]; mark == "**" {
			bold = !bold
		} else {
			add(n.spanOf(mark))
		}
		done = at[1]
	}
	add(Span{Text: markdown[done:]})
	return spans
}

func (n Names) spanOf(mark string) Span {
	switch users := Mentioned(mark); {
	case mark[0] == '\\':
		return Span{Text: mark[1:]}
	case mark[0] == '`':
		return Span{Text: strings.Trim(mark, "`"), Code: true}
	case mark[0] != '<' || strings.HasPrefix(mark, "<http"):
		return Span{Text: strings.Trim(mark, "<>")}
	case len(users) > 0:
		return Span{Text: n.Plain().member(users[0]), User: users[0]}
	case n.Guild == nil:
		return Span{Text: phrase.Pick(mark).Plain()}
	}
	return Span{Text: n.Plain().Note(mark)}
}

// Text is Spans without the styles.
func (n Names) Text(markdown string) string {
	return strings.Join(phrase.Each(n.Spans(markdown), func(span Span) string { return span.Text }), "")
}
