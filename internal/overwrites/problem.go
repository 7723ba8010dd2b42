package overwrites

import (
	"cmp"
	"context"
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

const (
	cannotView = "The bot cannot see the channel: allow it **View Channel** there."
	notArrived = "Discord has not told the bot of the channel yet, which should pass by itself."
)

// Trouble is a channel that is out of step.
type Trouble struct {
	Channel ID
	// Obstacle is the cause and the cure, as in Report.Problem. It is empty if a
	// Sync should simply work.
	Obstacle string
}

// Troubles lists the channels whose cached overwrites differ from what their
// layers need, and those with layers that Discord hides from the bot. It asks
// Discord nothing.
func (k *Keeper) Troubles(ctx context.Context, guild *guilds.Guild, policy *permissions.Policy) ([]Trouble, error) {
	stored, err := k.load(ctx, guild.ID)
	if err != nil {
		return nil, err
	}
	troubles, _ := stored.compare(k.survey(guild, policy), guild.Channels)
	return troubles, nil
}

// Obstacle says, as Report.Problem would, why the bot cannot change a channel's
// overwrites at all, or those of some roles or members. It goes by the cache, and
// is empty if it sees no reason.
func (k *Keeper) Obstacle(guild *guilds.Guild, channel guilds.Channel, subjects ...ID) string {
	live := sheetOf(channel)
	steps := []step{{Overwrite: guilds.Overwrite{Deny: reading | writing}}}
	for _, id := range subjects {
		steps = append(steps, step{Overwrite: live[id]})
	}
	return foresee(guild, k.s.Self, channel, steps)
}

// foresee returns the first refusal that some steps are bound to meet, if any.
func foresee(guild *guilds.Guild, bot ID, channel guilds.Channel, steps []step) string {
	switch held := guild.PermissionsIn(channel, bot, guild.BotRoles); {
	case channel.Hidden || !held.Has(reading):
		return cannotView
	case !held.Has(guilds.ManageRoles):
		return wording.LacksInChannel(guilds.ManageRoles)
	}
	settable := guild.Settable(channel, bot, guild.BotRoles)
	for _, s := range steps {
		if foreign := (s.Allow | s.Deny) &^ settable; foreign != 0 {
			return unwritable(guild, s, foreign)
		}
	}
	return ""
}

// unwritable words a step that sets permissions which the bot does not have.
func unwritable(guild *guilds.Guild, s step, foreign guilds.Permissions) string {
	if foreign.HasAny(reading | writing) {
		return wording.Lacks(foreign & Needs)
	}
	return fmt.Sprintf("The overwrite for %s also sets **%s**, and Discord lets the bot write only what it has itself: "+
		"give that to its role, or allow it **Manage Permissions** in the channel.",
		wording.Names{Guild: guild}.Subject(subjectOf(s.Overwrite)), foreign)
}

// outOfReach says why a channel as it was fetched cannot be worked on, if so.
// known is whether its server lists it.
func outOfReach(channel guilds.Channel, known bool, err error) string {
	switch {
	case err != nil:
		return explain(err)
	case channel.Hidden:
		return cannotView
	case !known:
		return notArrived
	}
	return ""
}

// blame notes why a step failed, and reports whether the cause lies in that one
// overwrite, so that others are worth trying.
func (p *pass) blame(v *survey, s step, err error) (isolated bool) {
	channel, _ := v.guild.Channel(p.channel)
	foreign := (s.Allow | s.Deny) &^ v.guild.Settable(channel, v.bot, v.guild.BotRoles)
	if !rest.HasCode(err, discordgo.ErrCodeMissingPermissions) || foreign == 0 {
		p.Problem = explain(err)
		return false
	}
	p.Problem = cmp.Or(p.Problem, unwritable(v.guild, s, foreign)) // the first affects the most members
	return !foreign.HasAny(reading | writing)
}

func explain(err error) string {
	switch {
	case rest.HasCode(err, discordgo.ErrCodeMissingAccess):
		return cannotView
	case rest.HasCode(err, discordgo.ErrCodeMissingPermissions):
		return fmt.Sprintf("Discord refused the bot: see that it has **%s**, in its role and in the channel.", Needs)
	case rest.Final(err):
		return wording.DiscordError(err)
	}
	return "Discord did not answer properly, which should pass by itself."
}
