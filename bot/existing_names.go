package bot

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// nameOf says what the gate and admins call a host's command. Rules are stored under that
// name, so it depends on nothing but the command: adding another must not change it.
func nameOf(module string, key commandKey) permissions.Command {
	if key.kind != discordgo.ChatApplicationCommand {
		word := wordFor(key.name) + "-" + menuNoun(key.kind)
		return permissions.Command{Name: permissions.Pattern(module + "." + word), Path: word, Label: menuLabel(key)}
	}
	words := phrase.Each(strings.Fields(key.name), wordFor)
	return permissions.Command{Name: permissions.Pattern(module + "." + strings.Join(words, ".")), Path: key.name}
}

// wordFor makes one word of a pattern from any name that Discord takes.
func wordFor(name string) string {
	var spelt strings.Builder
	for _, r := range strings.ToLower(name) {
		switch {
		case unicode.IsSymbol(r):
			fmt.Fprintf(&spelt, " %x ", r)
		case r == '_' || r == '-' || unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) && !unicode.IsUpper(r):
			spelt.WriteRune(r)
		default:
			spelt.WriteByte(' ')
		}
	}
	if parts := strings.Fields(spelt.String()); len(parts) > 0 {
		return strings.Join(parts, "-")
	}
	return fmt.Sprintf("%x", name)
}
