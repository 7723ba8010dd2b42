package analysis

import (
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// LogNeeds is what the bot must be allowed in the log channel.
const LogNeeds = guilds.ViewChannel | guilds.SendMessages | guilds.EmbedLinks

// ExamineBot checks that Discord lets the bot do its work. needs holds the
// permissions that each command takes.
func (a Analyzer) ExamineBot(p *permissions.Policy, needs map[permissions.Pattern]guilds.Permissions) (findings []Finding) {
	var (
		has             = a.Server.BotPermissions()
		missing         MissingPermissions
		actsOnMembers   bool
		followsAuditLog bool
	)
	for _, command := range a.Catalog.Commands(permissions.Everything) {
		needed := needs[command.Name] &^ guilds.ViewAuditLog
		followsAuditLog = followsAuditLog || needs[command.Name].Has(guilds.ViewAuditLog)
		actsOnMembers = actsOnMembers || needed.HasAny(guilds.KickMembers|guilds.BanMembers|guilds.ModerateMembers)
		if !has.Has(needed) {
			missing.Missing |= needed &^ has
			missing.Commands = append(missing.Commands, command)
		}
	}
	if missing.Missing != 0 {
		findings = append(findings, missing)
	}
	if followsAuditLog && !has.Has(guilds.ViewAuditLog) {
		findings = append(findings, NoAuditLog{})
	}
	if above := a.rolesAboveBot(); actsOnMembers && len(above) > 0 {
		findings = append(findings, RolesAboveBot{Roles: above})
	}
	if finding := a.ExamineLog(p); finding != nil {
		findings = append(findings, finding)
	}
	return findings
}

// rolesAboveBot leaves out admins: they usually are, and nobody expects the bot to
// sanction them.
func (a Analyzer) rolesAboveBot() (above []permissions.Subject) {
	top := a.Server.TopRole(a.Server.BotRoles)
	for _, role := range a.Server.Roles {
		if role.Above(top) && !role.Permissions.Has(guilds.Administrator) {
			above = append(above, permissions.RoleSubject(role.ID))
		}
	}
	return above
}

// ExamineLog checks that the server has a log channel which the bot can write
// to, and not everyone can read. It returns nil if so.
func (a Analyzer) ExamineLog(p *permissions.Policy) Finding {
	id := LogChannel(p)
	channel, exists := a.Server.Channel(id)
	missing := LogNeeds &^ a.Server.BotPermissionsIn(channel)
	switch {
	case id == 0:
		return NoLogChannel{}
	case !exists || channel.IsCategory():
		return MissingLogChannel{}
	case missing != 0:
		return UnwritableLogChannel{Channel: id, Missing: missing}
	case a.Server.PermissionsIn(channel, 0, nil).Has(guilds.ViewChannel):
		return PublicLogChannel{Channel: id}
	}
	return nil
}
