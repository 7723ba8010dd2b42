package phrase

import (
	"strconv"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Pick is something picked from Discord's suggestions while typing, in the notation
// in which it arrives, such as "<#1>", "<:wave:2>" or "<t:3:R>".
type Pick string

// ReplacePicks rewrites the picks of a text, for a place where Discord does not draw them.
func ReplacePicks(text string, replace func(Pick) string) string {
	var b strings.Builder
	afterLink := false
	for p := range parts(text) {
		if p.kind == pick {
			p.text = replace(Pick(p.text))
			if afterLink && !strings.HasPrefix(p.text, "<") {
				p.text = " " + p.text // or it would become part of the link
			}
		}
		afterLink = p.kind == bareLink
		b.WriteString(p.text)
	}
	return b.String()
}

// Role returns the role that was picked, or zero.
func (p Pick) Role() snowflake.ID { return p.id("<@&") }

// Channel returns the channel that was picked, or zero.
func (p Pick) Channel() snowflake.ID { return p.id("<#") }

func (p Pick) id(prefix string) snowflake.ID {
	return snowflake.From(strings.TrimSuffix(strings.TrimPrefix(string(p), prefix), ">"))
}

// Plain words a pick as well as can be done without knowing its server.
func (p Pick) Plain() string {
	inner := strings.Trim(string(p), "<>")
	switch fields := strings.Split(inner, ":"); {
	case strings.HasPrefix(inner, "@&"):
		return "role " + inner[2:]
	case strings.HasPrefix(inner, "@"):
		return "member " + strings.TrimLeft(inner, "@!")
	case strings.HasPrefix(inner, "#"):
		return "channel " + inner[1:]
	case strings.HasPrefix(inner, "/"):
		return fields[0]
	case fields[0] == "t":
		seconds, _ := strconv.ParseInt(fields[1], 10, 64)
		return PlainTime(time.Unix(seconds, 0))
	default:
		return ":" + fields[1] + ":"
	}
}

// PlainTime is Time without Markdown, and so in UTC.
func PlainTime(t time.Time) string { return t.UTC().Format("2006-01-02 15:04 MST") }
