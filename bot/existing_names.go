package bot

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// name says what the gate and admins call a command. It goes by the command's own name
// wherever that is enough to tell it apart, since rules are stored under it.
func (h *hostRoutes) name(module string, key commandKey, siblings []*hostCommand, own *routes) permissions.Command {
	others := slices.Concat(siblings, h.commands)
	if key.kind != discordgo.ChatApplicationCommand {
		word := wordFor(key.name)
		shared := own.has(commandKey{discordgo.ChatApplicationCommand, word}) || slices.ContainsFunc(others, func(other *hostCommand) bool {
			return other.key != key && (other.key.top() == word || other.key.kind != discordgo.ChatApplicationCommand && wordFor(other.key.name) == word)
		})
		if shared || word == module {
			word += "-" + menuNoun(key.kind)
		}
		return permissions.Command{Name: permissions.Pattern(module + "." + word), Path: word, Label: menuLabel(key)}
	}
	words := phrase.Each(strings.Fields(key.name), wordFor)
	// As with a Module, "music play" in "music" is music.play, unless that name is needed.
	repeatsModule := words[0] == module && len(words) > 1 && !slices.ContainsFunc(siblings, func(other *hostCommand) bool {
		sub := strings.Fields(other.key.name)
		return sub[0] == module && len(sub) > 1 && slices.ContainsFunc(siblings, func(plain *hostCommand) bool { return wordFor(plain.key.top()) == sub[1] })
	})
	if !repeatsModule {
		words = slices.Insert(words, 0, module)
	}
	return permissions.Command{Name: permissions.Pattern(strings.Join(words, ".")), Path: key.name}
}

// wordFor makes one word of a pattern from any name that Discord takes.
func wordFor(name string) string {
	parts := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return unicode.IsUpper(r) || !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) && r != '_' && r != '-'
	})
	if len(parts) == 0 {
		return fmt.Sprintf("%x", name)
	}
	return strings.Join(parts, "-")
}
