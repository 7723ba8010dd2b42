package channels

import (
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// at gates a command where the actor is. If they name another channel or thread, it
// returns them as if they had typed it there, which they must be able to do but for a lock.
func (a *Actions) at(ctx context.Context, actor app.Actor, command permissions.Pattern, named ID) (app.Actor, error) {
	if err := a.gate.Require(actor, command); err != nil || named == 0 || named == actor.Channel {
		return actor, err
	}
	parent, writes := named, guilds.SendMessages
	if _, isChannel := actor.Server.Channel(named); !isChannel {
		thread, err := a.discord.ChannelState(ctx, named)
		if err != nil && !rest.Refused(err) {
			return actor, actor.DiscordRefusal(err, guilds.ViewChannel)
		}
		parent, writes = thread.Parent, guilds.SendInThreads
		if thread.Type == discordgo.ChannelTypeGuildPrivateThread {
			writes |= guilds.ManageThreads // who else is in it is unknown
		}
	}
	channel, err := actor.VisibleChannel(parent)
	if err != nil {
		return actor, err
	}
	if channel.IsCategory() {
		return actor, app.Errorf("That is a category. Name one of its channels.")
	}
	actor.Place, actor.Channel, actor.BotPermissions = analysis.PlaceOf(channel), named, actor.Server.BotPermissionsIn(channel)
	if err := a.gate.Require(actor, command); err != nil {
		return actor, err
	}

	records, err := a.syncer.records(ctx, actor.Server.ID, channel.ID)
	if err != nil {
		return actor, err
	}
	unlocked := records.Of(channel)
	unlocked.Lock = nil
	serverWide := actor.Server.Permissions(actor.ID, actor.Roles)
	withoutLock := a.syncer.planner(actor.Server, actor.Policy).Resolve(unlocked).Wanted
	held := withoutLock.Permissions(actor.Server.ID, serverWide, actor.ID, actor.Roles...)
	if !held.Has(guilds.ViewChannel|writes) && !actor.Bypasses() {
		return actor, app.Refuse(permissions.CodeAuthority, "Discord does not let you write there, in %s. For a private thread, type the command in it.", actor.Names().Plain().Channel(channel.ID))
	}
	return actor, nil
}
