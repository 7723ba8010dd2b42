package general

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const helpPageSize = 40

func (g general) runnable(c *bot.Context, pattern permissions.Pattern) ([]permissions.Command, error) {
	return g.inspector.Runnable(c, c.Guild(), c.Request(), pattern)
}

func (g general) help(c *bot.Context) error { return g.showHelp(c, c.String("command"), 0) }

// helpPage takes a page and a pattern as it would be typed.
func (g general) helpPage(c *bot.Context) error {
	var typed string
	if args := c.Args(); len(args) > 1 {
		typed = args[1]
	}
	return g.showHelp(c, typed, ui.IntArg(c, 0))
}

func (g general) showHelp(c *bot.Context, typed string, index int) error {
	pattern, err := g.registry.Catalog.Resolve(cmp.Or(typed, string(permissions.Everything)))
	if err != nil {
		return err
	}
	commands, err := g.runnable(c, pattern)
	if err != nil && len(g.registry.Catalog.Commands(pattern)) > 1 {
		return bot.Errorf("You can run none of those commands here. `/help` lists the ones that you can.")
	} else if err != nil {
		return err
	}
	if len(commands) == 1 && commands[0].Name == pattern {
		return g.usage(commands[0]).Show(c)
	}
	// A module's heading is part of its first line, so that it counts towards the page.
	var module string
	page, shown, lines := ui.Paginate(commands, index, helpPageSize, func(command permissions.Command) (line string) {
		if moduleOf(command) != module {
			module, line = moduleOf(command), heading(command)+"\n"
		}
		return line + fmt.Sprintf("`%s` · %s", strings.ReplaceAll(command.Title(), "`", "'"), phrase.Escape(g.registry.Usage[command.Name].Description))
	})
	panel := ui.Panel{Title: "Commands you can run here", Footer: page.Footer()}
	if !strings.HasPrefix(lines[0], heading(shown[0])) {
		panel.Say(heading(shown[0]))
	}
	panel.Say(lines...)
	panel.Add(page.Buttons(func(index int) string {
		// A group's whole name might not fit, but its path does.
		return bot.CustomID(c.Request().Command.Name, "page", strconv.Itoa(index), cmp.Or(g.registry.Catalog.Path(pattern), string(pattern)))
	}))
	return panel.Show(c)
}

func heading(command permissions.Command) string {
	return "**" + phrase.Escape(moduleOf(command)) + "**"
}

func moduleOf(command permissions.Command) string { return string(analysis.ModuleOf(command.Name)) }

func (g general) usage(command permissions.Command) ui.Panel {
	usage := g.registry.Usage[command.Name]
	panel := ui.Panel{Title: phrase.Escape(command.Title()), Footer: "In rules: " + string(command.Name)}
	panel.Say(phrase.Sentence(phrase.Escape(usage.Description)))
	for _, option := range usage.Options {
		optional := " (optional)"
		if option.Required {
			optional = ""
		}
		panel.Say(fmt.Sprintf("- `%s`%s · %s", option.Name, optional, phrase.Escape(option.Description)))
	}
	return panel
}

func (g general) completeHelp(c *bot.Context, _, typed string) []ui.Suggestion {
	commands, _ := g.runnable(c, permissions.Everything)
	slices.SortFunc(commands, func(a, b permissions.Command) int { return cmp.Compare(a.Path, b.Path) })
	return ui.SuggestPatterns(g.registry.Catalog, ui.NamesOf(commands), typed)
}
