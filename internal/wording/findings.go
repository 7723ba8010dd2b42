package wording

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Finding is one of the doctor's findings, in two sentences.
type Finding struct{ Problem, Cure string }

const (
	chooseLogChannel = "The server's owner can choose one in `/config settings`."
	giveToBot        = "Give that to the bot's role in Server Settings → Roles."
	integrations     = "Server Settings → Integrations, on this bot's page"
)

var idleness = map[analysis.IdleCause]string{
	analysis.NamesWhatIsGone: "names a role or channel that is missing",
	analysis.EveryoneHasRank: "never decides anything, since everyone has that rank",
	analysis.NoSuchCommand:   "never decides anything, since the bot has no such command",
	analysis.AlwaysSetAside:  "never decides anything, since other rules always come first",
}

// Finding says what is wrong, and what would cure it.
func (n Names) Finding(finding analysis.Finding) Finding {
	switch f := finding.(type) {
	case analysis.OpenCommand:
		cure := fmt.Sprintf("Require rank %d in `/config commands`, or lower the rank of @everyone in `/config roles`.", f.Command.Suggested)
		if _, byOverride := f.Rule.(permissions.Override); byOverride {
			cure = "Remove the allow for @everyone in `/config overrides`."
		}
		return Finding{"Everyone can run " + n.Command(f.Command) + n.where(f.Where) + ".", cure}
	case analysis.OpenSecret:
		return Finding{
			n.Channel(f.Channel) + " is meant to be secret, but its rule or mode lets @everyone in.",
			"Raise its rank to read in `/config channels`, or for a mode the rank that `/lock` needs there, and see that @everyone is no participant.",
		}
	case analysis.UnconfiguredCommands:
		return Finding{
			"Nobody but the owner can run " + n.commands(f.Commands, 10) + ": no rank is set.",
			"Set one in `/config commands`, or press **Quick setup** in `/config overview`.",
		}
	case analysis.UnreachedCommands:
		return Finding{
			"Nobody but the owner can run " + n.commands(f.Commands, 10) + ": no holder of the rank needed is let through.",
			"Give a role that rank in `/config roles`, or see what stops them with `/access who`.",
		}
	case analysis.IdleRule:
		return Finding{
			fmt.Sprintf("A rule %s: %s.", idleness[f.Why], n.Rule(f.Rule)),
			fmt.Sprintf("Remove it in `/%s`.", n.Catalog.Path(analysis.EditedBy(f.Rule))),
		}
	case analysis.UnheldRanks:
		return Finding{
			"No role or member holds " + phrase.List(phrase.Each(f.Ranks, n.Rank), len(f.Ranks)) + ".",
			"Assign them in `/config roles`, delete them in `/config ranks`, or keep them for later.",
		}
	}
	return n.findingAboutDiscord(finding)
}

func (n Names) findingAboutDiscord(finding analysis.Finding) Finding {
	switch f := finding.(type) {
	case analysis.MissingPermissions:
		return Finding{
			fmt.Sprintf("The bot lacks %s, which it needs for %s.", f.Missing, n.commands(f.Commands, 8)),
			giveToBot,
		}
	case analysis.RolesAboveBot:
		roles := phrase.Each(f.Roles, n.Subject)
		return Finding{
			"The bot cannot kick, ban or time out members of " + phrase.List(roles, 5) + ", which its own role is below.",
			"Move the bot's role above " + roles[0] + " in Server Settings → Roles.",
		}
	case analysis.BlockedByIntegration:
		var where []string
		if len(f.Who) > 0 {
			where = append(where, "for "+n.Audiences(f.Who, 4))
		}
		if len(f.Channels) > 0 {
			where = append(where, "in "+n.Channels(f.Channels))
		}
		return Finding{
			"Discord itself blocks " + n.commands(f.Commands, 8) + " " + strings.Join(where, ", and ") + ", although the rules here allow it.",
			"If that is not meant, change it in " + integrations + ".",
		}
	case analysis.NoAuditLog:
		return Finding{
			"The bot lacks View Audit Log, so kicks and timeouts made outside it get no case, and such bans no moderator.",
			giveToBot,
		}
	case analysis.NoLogChannel:
		return Finding{"There is no log channel, so nobody is told of reports, cases and changes.", chooseLogChannel}
	case analysis.MissingLogChannel:
		return Finding{"The log channel is missing.", chooseLogChannel}
	case analysis.UnwritableLogChannel:
		return Finding{
			"The bot cannot write to the log channel, " + n.Channel(f.Channel) + ".",
			fmt.Sprintf("Allow it %s in that channel's permissions.", f.Missing),
		}
	case analysis.PublicLogChannel:
		return Finding{
			"Everyone can read the log channel, " + n.Channel(f.Channel) + ", where cases appear with their moderators. " +
				"Reports and notes go to the server's owner by DM instead.",
			"Give it a rank to read in `/config channels`, or choose another in `/config settings`.",
		}
	case analysis.UnsyncedChannels:
		return Finding{
			"A rule or mode keeps " + n.Channels(f.Channels) + " out of sync with its category, so changes to the category do not reach it.",
			"Make such changes in the channel too. Removing the rule in `/config channels` puts it back in sync.",
		}
	case analysis.OutOfStep:
		return Finding{
			"The Discord permissions of " + n.Channel(f.Channel) + " have drifted from its rule, lock or suspensions.",
			cmp.Or(n.Obstacles(f.Obstacles), "Open the channel in `/config channels` and press **Repair**."),
		}
	}
	panic(fmt.Sprintf("wording: no words for the finding %T", finding))
}
