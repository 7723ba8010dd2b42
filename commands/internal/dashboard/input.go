package dashboard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// value returns what was chosen in a select for one thing, if anything.
func (r *request) value() string {
	if len(r.Values()) == 0 {
		return ""
	}
	return r.Values()[0]
}

// picked returns what was chosen in a picker for one thing, or zero.
func (r *request) picked() permissions.ID { return snowflake.From(r.value()) }

// allPicked returns what was chosen in a picker for many.
func (r *request) allPicked() []permissions.ID { return snowflake.FromAll(r.Values()) }

// readSubject reads a chosen role or user. Zero stays zero.
func (r *request) readSubject(id permissions.ID) (permissions.Subject, error) {
	if r.IsBot(id) {
		return permissions.Subject{}, bot.Errorf("%s is a bot. Bots cannot run slash commands, so a rule for one would have no effect.", phrase.User(id))
	}
	return r.Actor.Subject(id), nil
}

// readScope reads a chosen channel or category. Zero stays zero.
func (r *request) readScope(id permissions.ID) (permissions.ID, error) {
	if id == 0 {
		return 0, nil
	}
	channel, err := r.Actor.VisibleChannel(r.OutOfThread(id))
	return channel.ID, err
}

// readRank reads a typed or chosen rank.
func (r *request) readRank(typed string) (rules.OptionalRank, error) {
	return rules.ParseRank(r.Actor.Policy, typed)
}

// patterns lists those that a rule has or can have, the most sought first.
func (r *request) patterns() []permissions.Pattern {
	return wording.MostSoughtFirst(r.Actor.Catalog, analysis.Patterns(r.Actor.Catalog, r.Actor.Policy))
}

// readPattern reads the option "command", which may be left out.
func (r *request) readPattern() (permissions.Pattern, error) {
	typed := r.String("command")
	if typed == "" {
		return "", nil
	}
	known := r.patterns()
	pattern, err := r.Actor.Catalog.Resolve(typed)
	if gone := permissions.Pattern(strings.ToLower(typed)); err != nil && slices.Contains(known, gone) {
		return gone, nil
	}
	if err == nil && !slices.Contains(known, pattern) {
		return "", bot.Errorf("A rule for %s would have no effect: only the bot's owners can run `/owner`, and everyone can always run `/whoami`.",
			r.Names.Pattern(pattern))
	}
	return pattern, err
}

// showUnused opens the screen for a slash command that is no whole edit. If it
// has options that only an edit would use, it says that they were not, lest an
// admin go on to make something permanent that they typed a duration for.
func (r *request) showUnused(whole string, options ...string) error {
	options = slices.DeleteFunc(options, func(name string) bool { return !r.Has(name) })
	if len(options) > 0 {
		quoted := phrase.Each(options, func(name string) string { return "`" + name + "`" })
		r.notice = &wording.Embed{Title: "Nothing was changed", Colour: wording.Careful}
		r.notice.Say("The " + phrase.List(quoted, len(quoted)) + " that you typed went unused, since an edit needs " + whole +
			". Go on below, or type the command again.")
	}
	return r.show()
}

// refuseDuration refuses a duration beside a removal, which is always for good.
func (r *request) refuseDuration(instead string) error {
	if r.Has("duration") {
		return bot.Errorf("A removal cannot have a duration, so nothing was changed. For a while, %s.", instead)
	}
	return nil
}

// complete suggests commands and ranks for every screen's options.
func (d *Dashboard) complete(c *bot.Context, option, typed string) []ui.Suggestion {
	in, err := d.inputs.Read(c)
	if err != nil {
		return nil
	}
	if option == "command" {
		patterns := analysis.Patterns(in.Actor.Catalog, in.Actor.Policy)
		if c.Request().Command.Name != analysis.ConfigOverrides {
			patterns = slices.DeleteFunc(patterns, func(p permissions.Pattern) bool { return p == permissions.Everything })
		}
		return ui.SuggestPatterns(in.Actor.Catalog, patterns, typed)
	}
	var choices []ui.Suggestion
	for _, name := range permissions.Rules[permissions.RankName](in.Actor.Policy) {
		choices = append(choices, &discordgo.ApplicationCommandOptionChoice{Name: rankLabel(name), Value: fmt.Sprint(name.Rank)})
	}
	return ui.Suggest(typed, append(choices, &discordgo.ApplicationCommandOptionChoice{Name: rules.NoRank, Value: rules.NoRank}))
}
