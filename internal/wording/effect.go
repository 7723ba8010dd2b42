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
	lines := n.difference(effect.Now)
	for _, line := range n.difference(effect.Later) {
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

// Overruled returns the line, if any, that names the commands which an edit's
// requirement does not decide.
func (n Names) Overruled(effect analysis.Effect) []string {
	if len(effect.Overruled) == 0 {
		return nil
	}
	return []string{"Other requirements still decide " + n.Commands(effect.Overruled, 6) + "."}
}

func (n Names) difference(d analysis.Difference) []string {
	return append(phrase.Each(d.Channels, n.channelChange), n.commandChanges(d.Commands)...)
}

func (n Names) isEveryone(who []analysis.Audience) bool {
	return who[0].Subject == permissions.RoleSubject(n.Guild.ID)
}

func (n Names) channelChange(change analysis.ChannelChange) string {
	what := string(change.Side) + " " + phrase.List(phrase.Each(change.Channels, n.Channel), 4)
	switch {
	case change.Gain && n.isEveryone(change.Who):
		return alarm + " may " + what + ", unless Discord's own permissions say otherwise."
	case change.Gain:
		return n.sentence(change.Who, "may now", "may now", what)
	}
	return n.sentence(change.Who, "may no longer", "may no longer", what)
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
		case change.Gain && n.isEveryone(change.Who):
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
