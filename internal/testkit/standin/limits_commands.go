package standin

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/rankgate/rankgate/internal/snowflake"
)

var commandName = regexp.MustCompile(`^[-_'\p{L}\p{N}\p{Devanagari}\p{Thai}]+$`)

// commandCounts checks how many commands of each type one scope has.
func (f *form) commandCounts(list []Command, guild snowflake.ID) {
	count := map[int]int{}
	for _, c := range list {
		count[c.Type]++
	}
	f.within("the number of slash commands", count[slashCommand], 0, 100)
	f.within("the number of user commands", count[userCommand], 0, 15)
	f.within("the number of message commands", count[messageCommand], 0, 15)
	f.within("the number of Entry Point commands", count[entryPointCommand], 0, 1)
	f.require(guild == 0 || count[entryPointCommand] == 0, "an Entry Point command must be global")
}

func (f *form) command(c Command) {
	f.within("command type", c.Type, slashCommand, entryPointCommand)
	for _, context := range c.Contexts {
		f.within("command context", context, 0, 2)
	}
	if c.Type == userCommand || c.Type == messageCommand {
		f.require(c.Description == "", "menu command %q has a description", c.Name)
	}
	if c.Type != slashCommand {
		f.require(len(c.Options) == 0, "%q has options but is no slash command", c.Name)
		f.text("command name", c.Name, 1, 32)
		return
	}
	size := f.option(CommandOption{Name: c.Name, Description: c.Description, Options: c.Options})
	f.within("the combined length of /"+c.Name, size, 0, 8000)
}

// option checks an option, or a command given as one of type zero, and returns
// how many characters it counts for.
func (f *form) option(o CommandOption) (size int) {
	f.require(isCommandName(o.Name) && o.Name == strings.ToLower(o.Name), "name %q is not 1 to 32 lowercase letters, digits, - or _", o.Name)
	f.text("the description of "+o.Name, o.Description, 1, 100)
	f.within("the number of options of "+o.Name, len(o.Options), 0, 25)
	f.unique("option", each(o.Options, func(o CommandOption) string { return o.Name }))
	f.require(!o.Type.nests() || !o.Required, "subcommand %s is required", o.Name)
	f.require(!o.Autocomplete || len(o.Choices) == 0, "%s has both autocomplete and choices", o.Name)
	takesChoices := o.Type == StringOption || o.Type == IntegerOption || o.Type == NumberOption
	f.require(takesChoices || !o.Autocomplete && len(o.Choices) == 0, "%s cannot have choices or autocomplete", o.Name)
	f.within("the min_length of "+o.Name, valueOr(o.MinLength, 0), 0, 6000)
	f.within("the max_length of "+o.Name, valueOr(o.MaxLength, 1), 1, 6000)
	size = utf8.RuneCountInString(o.Name+o.Description) + f.choices(o.Type, o.Choices)
	for i, inner := range o.Options {
		f.within("the type of "+inner.Name, int(inner.Type), int(SubcommandOption), int(AttachmentOption))
		fits := o.Type == 0 || o.Type == GroupOption && inner.Type == SubcommandOption || o.Type == SubcommandOption && !inner.Type.nests()
		f.require(fits, "%s cannot be nested in %s", inner.Name, o.Name)
		f.require(inner.Type.nests() == o.Options[0].Type.nests(), "%s mixes subcommands and options", o.Name)
		f.require(i == 0 || !inner.Required || o.Options[i-1].Required, "required option %s follows an optional one", inner.Name)
		size += f.option(inner)
	}
	return size
}

func (f *form) choices(of OptionType, list []Choice) (size int) {
	f.within("the number of choices", len(list), 0, 25)
	for _, c := range list {
		f.text("choice name", c.Name, 1, 100)
		text, isText := c.Value.(string)
		_, isNumber := c.Value.(float64)
		f.require(isText && of == StringOption || isNumber && of != StringOption, "choice %q has a value of the wrong type", c.Name)
		f.text("choice value", text, 0, 100)
		size += utf8.RuneCountInString(c.Name + fmt.Sprint(c.Value))
	}
	return size
}

// isCommandName counts by itself, since a regexp keeps a copy of all letters for each repeat.
func isCommandName(text string) bool {
	return utf8.RuneCountInString(text) <= 32 && commandName.MatchString(text)
}
