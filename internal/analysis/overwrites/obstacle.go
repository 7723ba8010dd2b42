package overwrites

import (
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Cause is a reason why the bot cannot change overwrites.
type Cause int

// The causes.
const (
	CannotView         Cause = iota + 1 // the bot cannot see the channel
	NotArrived                          // Discord has not told the bot of the channel
	LacksInChannel                      // the bot lacks Permissions there
	LacksInRole                         // its role lacks Permissions that the layers set
	ForeignPermissions                  // the overwrite of Subject sets Permissions that the bot lacks
	DiscordFailed                       // a request ended in Err
	DatabaseFailed
)

// Obstacle is what keeps a channel from the overwrites that it needs.
type Obstacle struct {
	Cause       Cause
	Subject     permissions.Subject
	Permissions guilds.Permissions
	Err         error
}

// Foresee returns the first refusal that some steps are bound to meet, or nil.
func Foresee(guild *guilds.Guild, channel guilds.Channel, steps []Step) *Obstacle {
	switch held := guild.BotPermissionsIn(channel); {
	case channel.Hidden || !held.Has(reading):
		return &Obstacle{Cause: CannotView}
	case !held.Has(guilds.ManageRoles):
		return &Obstacle{Cause: LacksInChannel, Permissions: guilds.ManageRoles}
	}
	for _, step := range steps {
		if obstacle := Unwritable(guild, channel, step); obstacle != nil {
			return obstacle
		}
	}
	return nil
}

// ForeseeAny returns why the bot cannot change a channel's overwrites at all, or
// those of some roles or members. It is nil if it sees no reason.
func ForeseeAny(guild *guilds.Guild, channel guilds.Channel, subjects ...ID) *Obstacle {
	live := Of(channel)
	steps := []Step{{Overwrite: guilds.Overwrite{Deny: reading | writing}}}
	for _, id := range subjects {
		steps = append(steps, Step{Overwrite: live[id]})
	}
	return Foresee(guild, channel, steps)
}

// Unwritable returns the obstacle to a step that sets permissions which the bot does
// not have, or nil.
func Unwritable(guild *guilds.Guild, channel guilds.Channel, step Step) *Obstacle {
	switch foreign := (step.Allow | step.Deny) &^ guild.Settable(channel, guild.Bot, guild.BotRoles); {
	case foreign == 0:
		return nil
	case foreign.HasAny(reading | writing):
		return &Obstacle{Cause: LacksInRole, Permissions: foreign & Needs}
	default:
		return &Obstacle{Cause: ForeignPermissions, Subject: subjectOf(step.Overwrite), Permissions: foreign}
	}
}
