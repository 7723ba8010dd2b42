package overwrites

import (
	"cmp"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Cause is a reason why the bot cannot change overwrites.
type Cause int

// The causes that stop every change in a channel.
const (
	CannotView     Cause = iota + 1 // the bot cannot see the channel
	NotArrived                      // Discord has not told the bot of the channel
	LacksInChannel                  // the bot lacks Permissions there
	DiscordFailed                   // a request ended in Err
	DatabaseFailed
)

// The causes that stop a change to the overwrite of one Subject.
const (
	LacksInRole        Cause = iota + 100 // the bot's role lacks Permissions that the layers set
	ForeignPermissions                    // the overwrite also sets Permissions that the bot may not
	Onboarding                            // it would hide an onboarding channel
	DiscordRefused                        // with Err
)

// Obstacle is what keeps a channel from the overwrites that it needs.
type Obstacle struct {
	Cause       Cause
	Subject     permissions.Subject
	Permissions guilds.Permissions
	Err         error
}

// Unmanageable returns why the bot can change none of a channel's overwrites, or nil.
func Unmanageable(guild *guilds.Guild, channel guilds.Channel) *Obstacle {
	held, needs := guild.BotPermissionsIn(channel), guilds.ManageRoles
	if channel.IsVoice() {
		needs |= guilds.Connect
	}
	switch {
	case channel.Hidden || !held.Has(reading):
		return &Obstacle{Cause: CannotView}
	case !held.Has(needs):
		return &Obstacle{Cause: LacksInChannel, Permissions: needs &^ held}
	}
	return nil
}

// Foresee returns why the bot cannot keep members from writing in a channel at all, or
// cannot write the overwrites of some roles or members. It is nil if it sees no reason.
func Foresee(guild *guilds.Guild, channel guilds.Channel, subjects ...ID) *Obstacle {
	obstacle := cmp.Or(Unmanageable(guild, channel), Unwritable(guild, channel, Step{Overwrite: guilds.Overwrite{Deny: reading | writing}}))
	for _, id := range subjects {
		obstacle = cmp.Or(obstacle, Unwritable(guild, channel, Step{Overwrite: Of(channel)[id]}))
	}
	return obstacle
}

// Unwritable returns the obstacle to a step that sets permissions which Discord does
// not let the bot set, or nil.
func Unwritable(guild *guilds.Guild, channel guilds.Channel, step Step) *Obstacle {
	return unwritable(step, guild.Settable(channel, guild.Bot, guild.BotRoles))
}

func unwritable(step Step, settable guilds.Permissions) *Obstacle {
	switch foreign := (step.Allow | step.Deny) &^ settable; {
	case foreign == 0:
		return nil
	case foreign.HasAny(reading | writing):
		return &Obstacle{Cause: LacksInRole, Permissions: foreign & (reading | writing)}
	default:
		return &Obstacle{Cause: ForeignPermissions, Subject: step.Subject(), Permissions: foreign}
	}
}

// refusedBefore returns the earlier refusal that a step would meet again, or nil.
func refusedBefore(refused []Obstacle, have guilds.Overwrite, step Step) *Obstacle {
	for _, obstacle := range refused {
		hides := (step.Deny&^have.Deny | have.Allow&^step.Allow).Has(reading)
		if obstacle.Subject.ID == step.ID && (obstacle.Cause == DiscordRefused || obstacle.Cause == Onboarding && hides) {
			return &obstacle
		}
	}
	return nil
}
