package wiring

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
)

// What each gateway event sets going.

// serversArrived catches up with what happened in some servers while the bot was away.
// Thousands come at a start, so only one with work in hand gets queries beyond its rules.
func (p *Parts) serversArrived(ctx context.Context, ids []snowflake.ID) error {
	known, err := p.tracker.Arrived(ctx, ids)
	for _, server := range known {
		if server.Busy {
			p.botPermissionsChanged(server.ID)
		}
		if server.Version == 0 {
			continue // it has no rules
		}
		p.Queue.Add(jobs.Lane{Guild: server.ID, Kind: "arrival"}, 0, func(ctx context.Context) error {
			err := p.tracker.Tidy(ctx, server.ID)
			if server.Busy {
				return err // all its channels are being checked
			}
			return errors.Join(err, p.Syncer.CheckRules(ctx, server.ID))
		})
	}
	return err
}

// botPermissionsChanged follows whatever may have given the bot back a permission.
func (p *Parts) botPermissionsChanged(guild snowflake.ID) {
	p.checkChannels(guild)
	p.Queue.Add(jobs.Lane{Guild: guild, Kind: "failing sanctions"}, 0, func(ctx context.Context) error {
		return p.Sanctions.RetryNow(ctx, guild)
	})
}

func (p *Parts) roleOrChannelDeleted(guild snowflake.ID) {
	p.Queue.Add(jobs.Lane{Guild: guild, Kind: "deletions"}, 0, func(ctx context.Context) error { return p.tracker.Tidy(ctx, guild) })
	p.checkChannels(guild)
}

func (p *Parts) checkChannels(guild snowflake.ID) {
	p.Queue.Add(overwriteLane(guild), 0, func(ctx context.Context) error { return p.Syncer.CheckServer(ctx, guild) })
}

func (p *Parts) channelChanged(guild, channel snowflake.ID) {
	p.Queue.Add(overwriteLane(guild), channel, func(ctx context.Context) error { return p.Syncer.CheckChannel(ctx, guild, channel) })
}

func overwriteLane(guild snowflake.ID) jobs.Lane {
	return jobs.Lane{Guild: guild, Kind: "overwrite events"}
}

func (p *Parts) banChanged(eventType string, guild snowflake.ID, user rest.User) {
	event := moderation.BanEvent{Guild: guild, User: user.ID, Username: user.Name, Lifted: eventType == "GUILD_BAN_REMOVE"}
	p.Queue.Add(jobs.Lane{Guild: guild, Kind: eventType}, user.ID, func(ctx context.Context) error { return p.Sanctions.CheckBan(ctx, event) })
	// With the audit log, its entry follows and says more.
	if server := p.Guilds.Guild(guild); server != nil && !server.BotPermissions().Has(guilds.ViewAuditLog) {
		p.doneOutside(guild, moderation.OutsideEvent{Ban: &event})
	}
}

// doneOutside has an event get its case, if the bot has the commands that show cases.
func (p *Parts) doneOutside(guild snowflake.ID, event moderation.OutsideEvent) {
	if _, keepsCases := p.Usage[moderation.SearchCommand]; !keepsCases {
		return
	}
	p.Sanctions.HearOutside(guild, event)
	p.Queue.Add(jobs.Lane{Guild: guild, Kind: "outside events"}, 0, func(ctx context.Context) error { return p.Sanctions.StoreOutside(ctx, guild) })
}

func (p *Parts) auditEntryMade(raw json.RawMessage) {
	entry, isSanction := moderation.ParseAuditEntry(raw)
	if server, known := p.Guilds.Summary(entry.Guild); isSanction && known && entry.Actor != server.Bot {
		p.doneOutside(entry.Guild, moderation.OutsideEvent{Entry: raw})
	}
}

func (p *Parts) threadFoundOpen(guild, thread snowflake.ID) {
	p.Queue.Add(jobs.Lane{Guild: guild, Kind: "thread events"}, thread, func(ctx context.Context) error {
		return p.Channels.CheckThread(ctx, guild, thread)
	})
}

// memberSeen follows any interaction, which may be the first sign that a member is back.
func (p *Parts) memberSeen(in *discordgo.Interaction) {
	if in.Member == nil || in.Member.User == nil {
		return
	}
	guild := snowflake.From(in.GuildID)
	for _, channel := range p.Syncer.AwaitingMember(guild, snowflake.From(in.Member.User.ID), in.Member.JoinedAt) {
		p.Queue.Add(jobs.Lane{Guild: guild, Kind: "returning members"}, channel, func(ctx context.Context) error {
			return p.Syncer.SyncSoon(ctx, guild, channel)
		})
	}
}
