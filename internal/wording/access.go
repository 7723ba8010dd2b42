package wording

import (
	"fmt"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

var sideVerbs = map[analysis.Side]string{
	analysis.Reading: "read", analysis.Writing: "write in", analysis.WritingInThreads: "write in the threads of",
}

// ChannelChange says who gains or loses one side of some channels.
func (n Names) ChannelChange(change analysis.ChannelChange) string {
	return n.channelClause(change).String()
}

func (n Names) channelClause(change analysis.ChannelChange) clause {
	what := sideVerbs[change.Side] + " " + n.Channels(change.Channels)
	if len(change.Except) > 0 {
		what += ", except " + n.Audiences(change.Except, 4)
	}
	verb := "may no longer"
	if change.Gain {
		verb = "may now"
	}
	switch {
	case change.Denied && change.Gain:
		return clause{"The allow for " + n.anyOf(change.Who),
			fmt.Sprintf("beats Discord's deny for %s, which then does not take away the right to %s", n.anyOf(change.With), what)}
	case change.Denied:
		return clause{"No allow for " + n.anyOf(change.Who),
			fmt.Sprintf("beats Discord's deny for %s any more, which again takes away the right to %s", n.anyOf(change.With), what)}
	case len(change.With) > 0:
		return clause{fmt.Sprintf("Members of %s who also hold %s", n.anyOf(change.Who), n.anyOf(change.With)), verb + " " + what}
	case change.OpensToEveryone(n.Guild.ID):
		return clause{alarm, "may " + what}
	}
	return n.clause(change.Who, verb, verb, what)
}

// Channels names a few channels, and counts the rest.
func (n Names) Channels(ids []permissions.ID) string {
	return phrase.List(phrase.Each(ids, n.Channel), 4)
}

// anyOf writes "Mods or Admins".
func (n Names) anyOf(who []analysis.Audience) string {
	return phrase.AnyOf(phrase.Each(who, func(a analysis.Audience) string { return n.Subject(a.Subject) }), 5)
}

// ChannelAccess says who can read and write in a channel.
func (n Names) ChannelAccess(access analysis.ChannelAccess) []string {
	if access.Unknown {
		return []string{"The channel is hidden, so the bot cannot tell who reads and writes there."}
	}
	return []string{"**Read:** " + n.admitted(access.Readers), "**Write:** " + n.admitted(access.Writers)}
}

func (n Names) admitted(a analysis.Admitted) string {
	switch {
	case a.Everyone && len(a.Listed) == 0:
		return "everyone"
	case a.Everyone:
		return "everyone except " + n.Audiences(a.Listed, 6)
	case len(a.Listed)+len(a.WithAnotherRole) == 0:
		return "only the server's owner and Administrators"
	}
	var parts []string
	if len(a.Listed) > 0 {
		parts = append(parts, n.Audiences(a.Listed, 6))
	}
	if len(a.WithAnotherRole) > 0 {
		parts = append(parts, n.Audiences(a.WithAnotherRole, 6)+", if another role lets them read")
	}
	if len(a.Denied) > 0 {
		parts = append(parts, "but not "+n.Audiences(a.Denied, 6))
	}
	return strings.Join(parts, "; ")
}

// Blocked says why some channels are not as their layers need.
func (n Names) Blocked(blocked []analysis.OutOfStep) (lines []string) {
	const most = 3
	for _, channel := range blocked[:min(len(blocked), most)] {
		lines = append(lines, "⚠️ Discord's permissions for "+n.Channel(channel.Channel)+" are not in step yet. "+n.Obstacles(channel.Obstacles))
	}
	if len(blocked) > most {
		lines = append(lines, fmt.Sprintf("⚠️ `/config doctor` lists %d more.", len(blocked)-most))
	}
	return lines
}
