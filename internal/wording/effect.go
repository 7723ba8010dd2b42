package wording

import (
	"slices"
	"strings"
	"time"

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
	lines := slices.Concat(
		n.changesAfter("", channels.Now, commands.Now),
		n.changesAfter("Already so in Discord, and now by the rules too: ", channels.Already, nil),
		n.changesAfter("Once the bot can set the channel's permissions: ", channels.OnceUnblocked, nil),
	)
	for _, interim := range channels.Interims {
		lines = append(lines, n.changesAfter(n.interim(interim.From), interim.Changes, nil)...)
	}
	for _, interim := range commands.Interims {
		lines = append(lines, n.changesAfter(n.interim(interim.From), nil, interim.Changes)...)
	}
	lines = append(lines, n.changesAfter("Once temporary rules have ended: ", channels.Later, commands.Later)...)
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

// changesAfter states changes, each sentence after the same opening.
func (n Names) changesAfter(opening string, channels []analysis.ChannelChange, commands []analysis.CommandChange) []string {
	var clauses []clause
	for _, change := range channels {
		clauses = append(clauses, n.channelClause(change))
	}
	return phrase.Each(sentences(append(clauses, n.commandClauses(commands)...)), func(sentence string) string { return opening + sentence })
}

func (n Names) interim(from time.Time) string {
	if n.plain {
		return "For a while, from " + phrase.PlainTime(from) + ": "
	}
	return "For a while, from " + phrase.Time(from) + ": "
}

// Caveats returns what an admin should know besides an edit's effect.
func (n Names) Caveats(effect analysis.Effect) []string {
	lines := n.Blocked(effect.Channels.Blocked)
	if keptOut := effect.Channels.KeptOut; len(keptOut) > 0 {
		who := phrase.Each(keptOut, func(p permissions.Participant) string { return n.Subject(p.Subject) + n.In(p.Channel) })
		lines = append(lines, "⚠️ Discord's own permissions, or a suspension, still keep "+phrase.List(who, 3)+" from reading or writing. "+
			"Reading through another role that the rules shut out does not count.")
	}
	if unsynced := effect.Channels.Unsynced; len(unsynced) > 0 {
		lines = append(lines, "This takes "+n.Channels(unsynced)+" out of sync with its category, so changes to the category no longer reach it.")
	}
	if len(effect.Commands.Overruled) > 0 {
		lines = append(lines, "Other requirements still decide "+n.commands(effect.Commands.Overruled, 6)+".")
	}
	if len(effect.Unsure) > 0 {
		lines = append(lines, "The members named here are judged without their roles, which may change this for them.")
	}
	return lines
}

// commandClauses says once what everyone gains, and not again of each audience.
func (n Names) commandClauses(changes []analysis.CommandChange) (clauses []clause) {
	forEveryone := map[permissions.Command]analysis.Where{}
	for _, change := range changes {
		change.Commands = slices.DeleteFunc(slices.Clone(change.Commands), func(c permissions.Command) bool {
			where, said := forEveryone[c]
			return said && change.Gain && where.Equal(change.Where)
		})
		if len(change.Commands) == 0 {
			continue
		}
		what := phrase.Fit(n.commandNames(change.Commands), 220) + n.where(change.Where)
		switch {
		case change.OpensToEveryone(n.Guild.ID):
			clauses = append(clauses, clause{alarm, "gains " + what})
			for _, command := range change.Commands {
				forEveryone[command] = change.Where
			}
		case change.Gain:
			clauses = append(clauses, n.clause(change.Who, "gains", "gain", what))
		default:
			clauses = append(clauses, n.clause(change.Who, "loses", "lose", what))
		}
	}
	return clauses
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
