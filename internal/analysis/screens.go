package analysis

import "github.com/rankgate/rankgate/permissions"

// The commands that edit rules.
const (
	RanksScreen     permissions.Pattern = "config.ranks"
	RolesScreen     permissions.Pattern = "config.roles"
	MembersScreen   permissions.Pattern = "config.members"
	CommandsScreen  permissions.Pattern = "config.commands"
	OverridesScreen permissions.Pattern = "config.overrides"
	ChannelsScreen  permissions.Pattern = "config.channels"
	SettingsScreen  permissions.Pattern = "config.settings"
)

// Screen returns the command that edits a kind of rule.
func Screen(rule permissions.Rule) permissions.Pattern {
	switch r := rule.(type) {
	case permissions.RankName:
		return RanksScreen
	case permissions.Assignment:
		if r.Subject.Role {
			return RolesScreen
		}
		return MembersScreen
	case permissions.Requirement:
		return CommandsScreen
	case permissions.Override:
		return OverridesScreen
	case permissions.ChannelRule, permissions.Participant:
		return ChannelsScreen
	}
	return SettingsScreen
}
