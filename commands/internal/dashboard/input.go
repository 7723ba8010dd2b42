package dashboard

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// none is typed or chosen in place of a rank, to clear it.
const none = "none"

// subject reads a chosen role or user. Zero stays zero.
func (v *visit) subject(id permissions.ID) (permissions.Subject, error) {
	if user := v.Resolved().Users[id.String()]; user != nil && user.Bot {
		return permissions.Subject{}, bot.Errorf("%s is a bot. Bots cannot run slash commands, so a rule for one would have no effect.", phrase.User(id))
	}
	return v.Subject(id), nil
}

// scope reads a chosen channel or category. Zero stays zero.
func (v *visit) scope(id permissions.ID) (permissions.ID, error) {
	if id == 0 {
		return 0, nil
	}
	channel, err := v.Scope(id)
	return channel.ID, err
}

// readItem points the state at the item that a slash command's options name.
func (v *visit) readItem(subjectOption string) (err error) {
	if v.at.subject, err = v.subject(v.ID(subjectOption)); err != nil {
		return err
	}
	if v.at.scope, err = v.scope(v.ID("channel")); err != nil {
		return err
	}
	if typed := v.String("command"); typed != "" {
		v.at.pattern, err = v.d.Catalog.Resolve(typed)
		if gone := permissions.Pattern(strings.ToLower(typed)); err != nil && slices.Contains(v.patterns(), gone) {
			v.at.pattern, err = gone, nil
		}
		if err == nil && !slices.Contains(v.patterns(), v.at.pattern) {
			return bot.Errorf("A rule for %s would have no effect: only the bot's owners can run `/owner`, and everyone can always run `/whoami`.", v.Names.Pattern(v.at.pattern))
		}
	}
	return err
}

// showUnused opens the screen for a slash command that is no whole edit. If it
// has options that only an edit would use, it says that they were not, lest an
// admin go on to make something permanent that they typed a duration for.
func (v *visit) showUnused(whole string, options ...string) error {
	options = slices.DeleteFunc(options, func(name string) bool { return !v.Has(name) })
	if len(options) > 0 {
		quoted := phrase.Each(options, func(name string) string { return "`" + name + "`" })
		v.notice = &ui.Panel{Title: "Nothing was changed", Colour: ui.Careful, Lines: []string{
			"The " + phrase.List(quoted, len(quoted)) + " that you typed went unused, since an edit needs " + whole + ". Go on below, or type the command again.",
		}}
	}
	return v.show()
}

// refuseDuration refuses a duration beside a removal, which is always for good.
func (v *visit) refuseDuration(instead string) error {
	if v.Has("duration") {
		return bot.Errorf("A removal cannot have a duration, so nothing was changed. For a while, %s.", instead)
	}
	return nil
}

// rank reads a rank as people type it: a number, a suggestion, a name in any case, or none.
func (v *visit) rank(typed string) (maybeRank, error) {
	if typed = phrase.Fold(typed); typed == none {
		return maybeRank{}, nil
	}
	// A number wins, so that no rank can be named to pass for another.
	number, _, _ := strings.Cut(strings.TrimPrefix(typed, "rank "), " · ")
	if n, err := strconv.Atoi(number); err == nil && 0 <= n && n <= int(permissions.MaxRank) {
		return some(permissions.Rank(n)), nil
	}
	names := permissions.Rules[permissions.RankName](v.Policy)
	for _, name := range names {
		if typed == phrase.Fold(name.Name) {
			return some(name.Rank), nil
		}
	}
	return maybeRank{}, bot.Errorf("“%s” is not a rank. Type a number from 0 to %d, `none`, or one of this server's names: %s.",
		phrase.Quote(typed, 40), permissions.MaxRank,
		phrase.List(phrase.Each(names, func(name permissions.RankName) string { return phrase.Quote(name.Name, 50) }), len(names)))
}

func rankLabel(name permissions.RankName) string {
	return fmt.Sprintf("%d · %s", name.Rank, name.Name)
}

// rankMenu returns a menu of the ranks from lowest up and, if there is one to
// clear, None. Nothing is preselected, since that would hide the placeholder.
func (v *visit) rankMenu(placeholder, control string, lowest permissions.Rank, clearable bool) ui.Row {
	var choices []ui.Choice
	for _, name := range permissions.Rules[permissions.RankName](v.Policy) {
		if name.Rank >= lowest {
			choices = append(choices, ui.Choice{Label: rankLabel(name), Description: name.Description, Value: fmt.Sprint(name.Rank)})
		}
	}
	if clearable {
		choices = append(choices, ui.Choice{Label: "None", Description: "Remove the rank that is set here", Value: none})
	}
	return ui.Menu(placeholder, v.control(control, v.at), choices)
}

// complete suggests commands and ranks for every screen's options.
func (d *dashboard) complete(c *bot.Context, option, typed string) []ui.Suggestion {
	scene, err := ui.Enter(d.Services, c)
	if err != nil {
		return nil
	}
	if option == "command" {
		patterns := (&visit{Scene: scene, d: d}).patterns()
		if c.Request().Command.Name != overridesScreen {
			patterns = slices.DeleteFunc(patterns, func(p permissions.Pattern) bool { return p == permissions.Everything })
		}
		return ui.SuggestPatterns(d.Catalog, patterns, typed)
	}
	var choices []ui.Suggestion
	for _, name := range permissions.Rules[permissions.RankName](scene.Policy) {
		choices = append(choices, &discordgo.ApplicationCommandOptionChoice{Name: rankLabel(name), Value: fmt.Sprint(name.Rank)})
	}
	return ui.Suggest(typed, append(choices, &discordgo.ApplicationCommandOptionChoice{Name: none, Value: none}))
}
