package bot

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/text/phrase"
)

// Discord's limits on commands.
const (
	maxCommands    = 100
	maxMenus       = 15 // of each type
	maxOptions     = 25
	maxChoices     = 25
	maxWords       = 3
	maxWord        = 32
	maxDescription = 100
)

// optionName is the characters that Discord allows, but for its ban on capitals.
var optionName = regexp.MustCompile(`^[-_'\p{L}\p{N}\p{Devanagari}\p{Thai}]+$`)

// validate finds what is wrong with a command before any of it is registered.
func (rs *routes) validate(module string, command Command, words []string) error {
	switch {
	case command.Run.handler == nil && len(command.Menus) == 0:
		return errors.New("it has no handler: set Run to RequiresCommandPermission(handler)")
	case module == "" || strings.Contains(module+command.Path, "."):
		return errors.New("a module needs a name, and names hold no dots")
	case len(words) == 0 || len(words) > maxWords || slices.ContainsFunc(words, func(w string) bool { return phrase.Length(w) > maxWord }):
		return fmt.Errorf("a path is 1 to %d words of at most %d characters", maxWords, maxWord)
	case !isDescription(command.Description):
		return fmt.Errorf("it needs a description of 1 to %d characters", maxDescription)
	}
	for path := range rs.byPath {
		if strings.HasPrefix(path+" ", command.Path+" ") || strings.HasPrefix(command.Path, path+" ") {
			return fmt.Errorf("it clashes with /%s", path)
		}
	}
	return cmp.Or(validateOptions(command), validateControls(command.Controls), rs.validateRoom(words), rs.validateMenus(command.Menus), validateTranslations(command, words))
}

func isDescription(text string) bool { return text != "" && phrase.Length(text) <= maxDescription }

func validateTranslations(command Command, words []string) error {
	for locale, translation := range command.Translations {
		translated := strings.Fields(translation.Path)
		malformed := slices.ContainsFunc(translated, func(word string) bool { return !isOptionName(word) })
		if translation.Path != "" && (malformed || len(translated) != len(words)) || phrase.Length(translation.Description) > maxDescription {
			return fmt.Errorf("its translation for %q needs a Path of as many lowercase words, and a Description of at most %d characters", string(locale), maxDescription)
		}
	}
	return nil
}

func validateControls(controls map[string]Handler) error {
	for name := range controls {
		if strings.Contains(name, "/") {
			return fmt.Errorf("control %q: a name holds no slash, which separates the parts of a custom ID", name)
		}
	}
	return nil
}

func (rs *routes) validateMenus(menus []Menu) error {
	taken := slices.Collect(maps.Keys(rs.menus))
	for _, menu := range menus {
		key := commandKey{menu.Type, menu.Name}
		ofType := slices.DeleteFunc(slices.Clone(taken), func(other commandKey) bool { return other.kind != menu.Type })
		switch {
		case menu.Run == nil:
			return fmt.Errorf("menu %q has no handler", menu.Name)
		case menu.Type != discordgo.UserApplicationCommand && menu.Type != discordgo.MessageApplicationCommand:
			return fmt.Errorf("menu %q needs the Type UserApplicationCommand or MessageApplicationCommand", menu.Name)
		case strings.TrimSpace(menu.Name) == "" || phrase.Length(menu.Name) > maxWord:
			return fmt.Errorf("menu %q: a name has 1 to %d characters", menu.Name, maxWord)
		case slices.Contains(taken, key):
			return fmt.Errorf("menu %q is there twice", menu.Name)
		case len(ofType) == maxMenus:
			return fmt.Errorf("menu %q: a bot can have %d of each type", menu.Name, maxMenus)
		}
		taken = append(taken, key)
	}
	return nil
}

func validateOptions(command Command) error {
	options := command.Options
	if len(options) > maxOptions {
		return fmt.Errorf("a command can have %d options", maxOptions)
	}
	if slices.Contains(options, nil) {
		return errors.New("one of its Options is nil")
	}
	named := map[string]bool{}
	for i, option := range options {
		switch name := option.Name; {
		case !isOptionName(name):
			return fmt.Errorf("option %q: a name is one lowercase word of at most %d characters", name, maxWord)
		case named[name]:
			return fmt.Errorf("option %q is there twice", name)
		case option.Type <= discordgo.ApplicationCommandOptionSubCommandGroup:
			return fmt.Errorf("option %q needs the Type of a value: subcommands go in Path", name)
		case !isDescription(option.Description):
			return fmt.Errorf("option %q needs a description of 1 to %d characters", name, maxDescription)
		case option.Required && i > 0 && !options[i-1].Required:
			return fmt.Errorf("option %q: required options come first", name)
		case len(option.Choices) > maxChoices:
			return fmt.Errorf("option %q can have %d choices: offer more through Autocomplete", name, maxChoices)
		case option.Autocomplete && len(option.Choices) > 0:
			return fmt.Errorf("option %q can have Choices or Autocomplete, but not both", name)
		case option.Autocomplete && command.Complete == nil:
			return fmt.Errorf("option %q has Autocomplete, so the command needs Complete", name)
		}
		named[option.Name] = true
	}
	return nil
}

// validateRoom checks that each word of a path fits beside its siblings.
func (rs *routes) validateRoom(words []string) error {
	for depth, word := range words {
		siblings := map[string]bool{word: true}
		for path := range rs.byPath {
			if other := strings.Fields(path); len(other) > depth && slices.Equal(other[:depth], words[:depth]) {
				siblings[other[depth]] = true
			}
		}
		switch {
		case depth == 0 && len(siblings) > maxCommands:
			return fmt.Errorf("a bot can have %d top-level commands: group some as subcommands", maxCommands)
		case depth > 0 && len(siblings) > maxOptions:
			return fmt.Errorf("a command can have %d subcommands", maxOptions)
		}
	}
	return nil
}

// isOptionName counts by itself, since a regexp keeps a copy of all letters for each repeat.
func isOptionName(text string) bool {
	return utf8.RuneCountInString(text) <= maxWord && optionName.MatchString(text) && text == strings.ToLower(text)
}
