package analysis

import (
	"maps"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// IntegrationBlock is how Discord's own command permissions stop a request.
type IntegrationBlock struct{ Member, Channel bool }

// BlockOf returns whether Discord would keep a request from ever reaching the bot.
func BlockOf(integration guilds.Integration, guild *guilds.Guild, r permissions.Request) IntegrationBlock {
	if r.Command.Label != "" {
		return IntegrationBlock{} // it is no slash command
	}
	command, member := topLevel(r.Command), r.Member
	isAdmin := guild.Permissions(member.ID, member.Roles).Has(guilds.Administrator)
	return IntegrationBlock{
		Member:  integration.BlocksMember(guild, command, member.ID, member.Roles),
		Channel: !isAdmin && r.Place.Channel != 0 && integration.BlocksChannel(guild.ID, command, r.Place.Channel),
	}
}

// topLevel returns the name under which Discord lists a command.
func topLevel(command permissions.Command) string {
	name, _, _ := strings.Cut(command.Path, " ")
	return name
}

// ExamineIntegration finds those whom the rules allow a command, and Discord does not.
// Commands that are blocked alike share a finding.
func (a Analyzer) ExamineIntegration(p *permissions.Policy, integration guilds.Integration) (findings []Finding) {
	if integration.Empty() {
		return nil
	}
	typed := slices.DeleteFunc(a.Catalog.Governed(permissions.Everything), func(c permissions.Command) bool { return c.Label != "" })
	m := newMatrix(p, typed, a.distinctPlaces(p), a.Now)
	blocked, runnable := make([][]Audience, len(m.commands)), make([]bool, len(m.commands))
	var t table
	for _, who := range a.integrationAudiences(p, integration) {
		member := a.member(who)
		t = m.of(member, t)
		for c, command := range m.commands {
			allowed := slices.Contains(m.row(t, c), 1)
			runnable[c] = runnable[c] || allowed
			if allowed && integration.BlocksMember(a.Server, topLevel(command), member.ID, member.Roles) {
				blocked[c] = append(blocked[c], who)
			}
		}
	}

	var groups []BlockedByIntegration
	for c, command := range m.commands {
		found := BlockedByIntegration{Who: blocked[c]}
		for _, channel := range a.Server.Channels {
			if runnable[c] && !channel.IsCategory() && integration.BlocksChannel(a.Server.ID, topLevel(command), channel.ID) {
				found.Channels = append(found.Channels, channel.ID)
			}
		}
		if len(found.Who)+len(found.Channels) == 0 {
			continue
		}
		i := slices.IndexFunc(groups, func(g BlockedByIntegration) bool {
			return slices.Equal(g.Who, found.Who) && slices.Equal(g.Channels, found.Channels)
		})
		if i < 0 {
			i, groups = len(groups), append(groups, found)
		}
		groups[i].Commands = append(groups[i].Commands, command)
	}
	for _, group := range groups {
		findings = append(findings, group)
	}
	return findings
}

// integrationAudiences lists the roles and members that the rules or Discord name. A
// member whose roles are unknown is left out, since one of them may be allowed.
func (a Analyzer) integrationAudiences(p *permissions.Policy, integration guilds.Integration) (all []Audience) {
	listed := namedIn(integration)
	for _, who := range a.audiences(p) {
		listed[who.Subject.ID] = true
	}
	for _, id := range slices.Sorted(maps.Keys(listed)) {
		_, isRole := a.Server.Role(id)
		if _, known := a.Roles[id]; isRole || known {
			all = append(all, a.audience(p, permissions.Subject{ID: id, Role: isRole}))
		}
	}
	return all
}

// MembersIn lists the members whose roles ExamineIntegration would like to know: those
// that Discord names, and then those that the rules do.
func (a Analyzer) MembersIn(p *permissions.Policy, integration guilds.Integration) (members []permissions.ID) {
	if integration.Empty() {
		return nil
	}
	for _, id := range slices.Sorted(maps.Keys(namedIn(integration))) {
		_, isRole := a.Server.Role(id)
		_, isChannel := a.Server.Channel(id)
		if !isRole && !isChannel && id != guilds.AllChannels(a.Server.ID) {
			members = append(members, id)
		}
	}
	return append(members, membersAmong(a.audiences(p))...)
}

// namedIn returns the roles, members and channels that Discord's command permissions name.
func namedIn(integration guilds.Integration) map[permissions.ID]bool {
	named := map[permissions.ID]bool{}
	for _, set := range append(slices.Collect(maps.Values(integration.Commands)), integration.Application) {
		for id := range set {
			named[id] = true
		}
	}
	return named
}
