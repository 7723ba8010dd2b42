package guilds

import "github.com/rankgate/rankgate/internal/snowflake"

// Integration is Discord's own say in who can use the bot's commands, which admins set
// under Server Settings → Integrations. The zero value blocks nobody.
type Integration struct {
	Application CommandPermissions
	Commands    map[string]CommandPermissions // by the name of a top-level command
}

// CommandPermissions allows or denies roles, members and channels by their IDs. The
// server's ID stands for @everyone.
type CommandPermissions map[snowflake.ID]bool

// AllChannels returns the ID that stands for all of a server's channels in CommandPermissions.
func AllChannels(guild snowflake.ID) snowflake.ID { return guild - 1 }

// Empty reports whether nothing is set.
func (i Integration) Empty() bool { return len(i.Application) == 0 && len(i.Commands) == 0 }

// BlocksChannel reports whether a command cannot be used in a channel, other than by Administrators.
func (i Integration) BlocksChannel(guild snowflake.ID, command string, channel snowflake.ID) bool {
	return i.blocks(command, []snowflake.ID{channel}, []snowflake.ID{AllChannels(guild)})
}

// BlocksMember reports whether a member cannot use a command in any channel.
func (i Integration) BlocksMember(guild *Guild, command string, member snowflake.ID, roles []snowflake.ID) bool {
	if guild.Permissions(member, roles).Has(Administrator) {
		return false
	}
	return i.blocks(command, []snowflake.ID{member}, roles, []snowflake.ID{guild.ID})
}

// blocks asks the command's own permissions and then the application's, each tier by
// tier. The first tier that says anything decides, and within one an allow wins.
func (i Integration) blocks(command string, tiers ...[]snowflake.ID) bool {
	for _, set := range []CommandPermissions{i.Commands[command], i.Application} {
		for _, tier := range tiers {
			denied := false
			for _, id := range tier {
				allowed, listed := set[id]
				if allowed {
					return false
				}
				denied = denied || listed
			}
			if denied {
				return true
			}
		}
	}
	return false
}
