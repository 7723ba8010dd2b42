package analysis

import (
	"fmt"

	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// ExamineBot checks that Discord lets the bot, whose user is self, do its work.
func ExamineBot(n wording.Names, self permissions.ID, usage map[permissions.Pattern]core.Usage) (findings []Finding) {
	guild := n.Guild
	var (
		has           = guild.Permissions(self, guild.BotRoles)
		lacks         guilds.Permissions
		crippled      []permissions.Command
		actsOnMembers bool
	)
	for _, command := range n.Catalog.Commands(permissions.Everything) {
		needs := usage[command.Name].Needs
		actsOnMembers = actsOnMembers || needs.HasAny(guilds.KickMembers|guilds.BanMembers|guilds.ModerateMembers)
		if !has.Has(needs) {
			lacks, crippled = lacks|needs&^has, append(crippled, command)
		}
	}
	if lacks != 0 {
		findings = append(findings, Finding{
			Problem: fmt.Sprintf("The bot lacks %s, which it needs for %s.", lacks, Commands(n, crippled, 8)),
			Cure:    "Give that to the bot's role in Server Settings → Roles.",
		})
	}

	// Admins are usually above the bot, and nobody expects it to sanction them.
	var above []string
	top := guild.TopRole(guild.BotRoles)
	for _, role := range guild.Roles {
		if actsOnMembers && role.Above(top) && !role.Permissions.Has(guilds.Administrator) {
			above = append(above, n.Subject(permissions.RoleSubject(role.ID)))
		}
	}
	if len(above) > 0 {
		findings = append(findings, Finding{
			Problem: "The bot cannot kick, ban or time out members of " + phrase.List(above, 5) + ", which its own role is below.",
			Cure:    "Move the bot's role above " + above[0] + " in Server Settings → Roles.",
		})
	}
	if finding, found := ExamineLog(n, self); found {
		findings = append(findings, finding)
	}
	return findings
}

// ExamineLog checks that the server has a log channel which the bot can write
// to, and not everyone can read.
func ExamineLog(n wording.Names, self permissions.ID) (Finding, bool) {
	id := core.LogChannel(n.Policy)
	channel, exists := n.Guild.Channel(id)
	lacks := core.LogNeeds &^ n.Guild.PermissionsIn(channel, self, n.Guild.BotRoles)
	const choose = "The server's owner can choose one in `/config settings`."
	switch {
	case id == 0:
		return Finding{Problem: "There is no log channel, so nobody is told of reports, cases and changes.", Cure: choose, Minor: true}, true
	case !exists || channel.IsCategory():
		return Finding{Problem: "The log channel is missing.", Cure: choose}, true
	case lacks != 0:
		return Finding{
			Problem: fmt.Sprintf("The bot cannot write to the log channel, %s.", n.Channel(id)),
			Cure:    fmt.Sprintf("Allow it %s in that channel's permissions.", lacks),
		}, true
	}
	if n.Guild.PermissionsIn(channel, 0, nil).Has(guilds.ViewChannel) {
		return Finding{
			Problem: fmt.Sprintf("Everyone can read the log channel, %s, where reports appear with their reporters and cases with their moderators.", n.Channel(id)),
			Cure:    "Give it a rank to read in `/config channels`, or choose another in `/config settings`.",
		}, true
	}
	return Finding{}, false
}
