package wording

import (
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const (
	alarm    = "⚠️ EVERYONE"
	noEffect = "Nobody gains or loses a command."
)

// Effect states an effect in sentences of bounded length. What opens to everyone
// comes first.
func (n Names) Effect(effect analysis.Effect) []string {
	channels, commands := effect.Channels, effect.Commands
	lines := append(phrase.Each(channels.Now, n.ChannelChange), n.commandChanges(commands.Now)...)
	for _, change := range channels.OnceUnblocked {
		lines = append(lines, "Once the bot can set the channel's permissions: "+n.ChannelChange(change))
	}
	for _, line := range append(phrase.Each(channels.Later, n.ChannelChange), n.commandChanges(commands.Later)...) {
		lines = append(lines, "Once temporary rules have ended: "+line)
	}
	if len(lines) == 0 {
		return []string{noEffect}
	}
	var alarming, rest []string
	for _, line := range lines {
		if strings.Contains(line, alarm) {
			alarming = append(alarming, line)
		} else {
			rest = append(rest, line)
		}
	}
	return append(alarming, rest...)
}

// Caveats returns what an admin should know besides an edit's effect.
func (n Names) Caveats(effect analysis.Effect) []string {
	lines := n.Blocked(effect.Channels.Blocked)
	if unsynced := effect.Channels.Unsynced; len(unsynced) > 0 {
		lines = append(lines, "This takes "+n.Channels(unsynced)+" out of sync with its category, so changes to the category no longer reach it.")
	}
	if len(effect.Commands.Overruled) > 0 {
		lines = append(lines, "Other requirements still decide "+n.Commands(effect.Commands.Overruled, 6)+".")
	}
	if len(effect.Unsure) > 0 {
		lines = append(lines, "The members named here are judged without their roles, which may change this for them.")
	}
	return lines
}

// commandChanges says once what everyone gains, and not again of each audience.
func (n Names) commandChanges(changes []analysis.CommandChange) (lines []string) {
	forEveryone := map[permissions.Command]analysis.Where{}
	for _, change := range changes {
		change.Commands = slices.DeleteFunc(slices.Clone(change.Commands), func(c permissions.Command) bool {
			where, said := forEveryone[c]
			return said && change.Gain && where.Equal(change.Where)
		})
		if len(change.Commands) == 0 {
			continue
		}
		what := n.Commands(change.Commands, 8) + n.where(change.Where)
		switch {
		case change.OpensToEveryone(n.Guild.ID):
			lines = append(lines, alarm+" gains "+what+".")
			for _, command := range change.Commands {
				forEveryone[command] = change.Where
			}
		case change.Gain:
			lines = append(lines, n.sentence(change.Who, "gains", "gain", what))
		default:
			lines = append(lines, n.sentence(change.Who, "loses", "lose", what))
		}
	}
	return lines
}

func (n Names) where(w analysis.Where) (text string) {
	in := phrase.List(phrase.Each(w.In, n.Channel), 3)
	except := phrase.List(phrase.Each(w.Except, n.Channel), 3)
	if !w.Everywhere {
		text = " in " + in
	}
	if except != "" {
		text += ", except in " + except
	}
	if w.Everywhere && in != "" {
		text += " (but also in " + in + ")"
	}
	return text
}
