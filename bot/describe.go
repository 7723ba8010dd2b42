package bot

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/rest"
)

// What Discord is told of the commands.

// describe grafts a command onto the tree that is registered with Discord.
func (rs *routes) describe(command Command, words []string) {
	i := slices.IndexFunc(rs.registry.Slash, func(c rest.Command) bool { return c.Name == words[0] })
	if i < 0 {
		i = len(rs.registry.Slash)
		rs.registry.Slash = append(rs.registry.Slash, rest.Command{ApplicationCommand: &discordgo.ApplicationCommand{
			Name: words[0], Description: "The " + words[0] + " commands", DefaultMemberPermissions: new(int64),
		}})
	}
	top := &rs.registry.Slash[i]
	top.DM = top.DM || command.InDMs
	if !command.OwnerOnly {
		top.DefaultMemberPermissions = nil // the gate decides; only the owners' commands are hidden
	}
	if names := translatedWords(command, 0, *cmp.Or(top.NameLocalizations, new(translations))); len(names) > 0 {
		top.NameLocalizations = &names
	}
	descriptions := translatedDescriptions(command)
	if len(words) == 1 {
		top.Description, top.Options = command.Description, command.Options
		if len(descriptions) > 0 {
			top.DescriptionLocalizations = &descriptions
		}
		return
	}

	var option *discordgo.ApplicationCommandOption
	siblings := &top.Options
	for depth, word := range words[1:] {
		j := slices.IndexFunc(*siblings, func(o *discordgo.ApplicationCommandOption) bool { return o.Name == word })
		if j < 0 {
			j = len(*siblings)
			*siblings = append(*siblings, &discordgo.ApplicationCommandOption{
				Type: discordgo.ApplicationCommandOptionSubCommandGroup, Name: word, Description: "The " + word + " commands",
			})
		}
		option = (*siblings)[j]
		option.NameLocalizations = translatedWords(command, depth+1, option.NameLocalizations)
		siblings = &option.Options
	}
	option.Type, option.Options = discordgo.ApplicationCommandOptionSubCommand, command.Options
	option.Description, option.DescriptionLocalizations = command.Description, descriptions
}

type translations = map[discordgo.Locale]string

// translatedWords adds one word of a command's path, in each language, to those that its siblings gave.
func translatedWords(command Command, depth int, known translations) translations {
	words := translations{}
	maps.Copy(words, known)
	for locale, translation := range command.Translations {
		if translation.Path != "" {
			words[locale] = strings.Fields(translation.Path)[depth]
		}
	}
	return words
}

func translatedDescriptions(command Command) translations {
	descriptions := translations{}
	for locale, translation := range command.Translations {
		if translation.Description != "" {
			descriptions[locale] = translation.Description
		}
	}
	return descriptions
}

func (rs *routes) describeMenu(command Command, menu Menu) {
	registered := rest.Command{ApplicationCommand: &discordgo.ApplicationCommand{Name: menu.Name, Type: menu.Type}, DM: command.InDMs}
	if len(menu.Translations) > 0 {
		registered.NameLocalizations = &menu.Translations
	}
	if command.OwnerOnly {
		registered.DefaultMemberPermissions = new(int64)
	}
	rs.registry.Menus = append(rs.registry.Menus, registered)
}

func menuNoun(kind discordgo.ApplicationCommandType) string {
	if kind == discordgo.UserApplicationCommand {
		return "user"
	}
	return "message"
}

// menuLabel is what admins see for a context menu that is a command of its own.
func menuLabel(key commandKey) string { return key.name + " (" + menuNoun(key.kind) + " menu)" }
