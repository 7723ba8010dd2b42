package wording

import (
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// noteLength is as much as can be typed for an override, since no other screen shows more.
const noteLength = 200

// Reason returns the line that states a reason, or none for an empty one.
func Reason(reason string) []string {
	if reason == "" {
		return nil
	}
	return []string{"**Reason:** " + phrase.Reason(reason)}
}

// inDM names the roles picked in some lines, since Discord draws none outside their server.
func (n Names) inDM(lines []string) []string {
	return phrase.Each(lines, func(line string) string {
		return phrase.ReplacePicks(line, func(pick phrase.Pick) string {
			if name, ok := n.pickedRole(pick); ok {
				return name
			}
			return string(pick)
		})
	})
}

// Note shows an override's reason or a rank's description, with what was picked in it.
func (n Names) Note(typed string) string {
	if !n.plain {
		return phrase.Note(typed, noteLength)
	}
	return phrase.Plain(phrase.ReplacePicks(typed, func(pick phrase.Pick) string {
		if name, ok := n.pickedRole(pick); ok {
			return name
		}
		if _, exists := n.Guild.Channel(pick.Channel()); exists {
			return n.Channel(pick.Channel())
		}
		return pick.Plain()
	}))
}

func (n Names) pickedRole(pick phrase.Pick) (name string, ok bool) {
	role, ok := n.Guild.Role(pick.Role())
	if !ok {
		return "", false
	}
	name = n.Subject(permissions.RoleSubject(role.ID))
	if role.ID != n.Guild.ID {
		name = "@" + name
	}
	return name, true
}

func (n Names) note(text string) string {
	if text == "" {
		return ""
	}
	return " (“" + n.Note(text) + "”)"
}
