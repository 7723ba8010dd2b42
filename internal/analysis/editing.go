package analysis

import "github.com/rankgate/rankgate/permissions"

// The subcommands of /config.
const (
	ConfigRanks     permissions.Pattern = "config.ranks"
	ConfigRoles     permissions.Pattern = "config.roles"
	ConfigMembers   permissions.Pattern = "config.members"
	ConfigCommands  permissions.Pattern = "config.commands"
	ConfigOverrides permissions.Pattern = "config.overrides"
	ConfigChannels  permissions.Pattern = "config.channels"
	ConfigSettings  permissions.Pattern = "config.settings"
	ConfigOverview  permissions.Pattern = "config.overview"
	ConfigAudit     permissions.Pattern = "config.audit"
	ConfigDoctor    permissions.Pattern = "config.doctor"
	ConfigExport    permissions.Pattern = "config.export"
	ConfigImport    permissions.Pattern = "config.import"
	ConfigAPI       permissions.Pattern = "config.api"
	ConfigWeb       permissions.Pattern = "config.web"
)

// The subcommands of /access.
const (
	AccessExplain permissions.Pattern = "access.explain"
	AccessWho     permissions.Pattern = "access.who"
)

// The commands for a channel's staff.
const (
	ChannelAppoint permissions.Pattern = "channel.appoint"
	ChannelStaff   permissions.Pattern = "channel.staff"
	ChannelMode    permissions.Pattern = "channel.mode"
)

// EditedBy returns the command that edits a kind of rule.
func EditedBy(rule permissions.Rule) permissions.Pattern {
	switch r := rule.(type) {
	case permissions.RankName:
		return ConfigRanks
	case permissions.Assignment:
		if r.Subject.Role {
			return ConfigRoles
		}
		return ConfigMembers
	case permissions.Requirement:
		return ConfigCommands
	case permissions.Override:
		return ConfigOverrides
	case permissions.ChannelRule, permissions.Participant:
		return ConfigChannels
	case permissions.Appointment:
		return ChannelAppoint
	case permissions.ChannelMode:
		return ChannelMode
	}
	return ConfigSettings
}
