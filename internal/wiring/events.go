package wiring

import (
	"context"
	"encoding/json"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
)

// dispatch hands a gateway event to the server cache, and then to the use cases that
// it bears on. It runs on a shard's read loop, so anything slow goes to the queue.
// discordgo leaves an event's pointers nil if it fails to decode them.
func (p *Parts) dispatch(shard int, e *discordgo.Event) {
	p.Guilds.Apply(e)
	switch event := e.Struct.(type) {
	case *discordgo.Ready:
		p.shardReady(shard, event)
	case *discordgo.GuildCreate:
		if event.Guild != nil {
			p.tracker.Changed(snowflake.From(event.ID))
			p.botPermissionsChanged(snowflake.From(event.ID))
		}
	case *discordgo.GuildDelete:
		if event.Guild != nil && !event.Unavailable {
			p.tracker.Removed(snowflake.From(event.ID))
			p.Syncer.ForgetServer(snowflake.From(event.ID))
		}
	case *discordgo.GuildRoleUpdate:
		if event.GuildRole != nil {
			p.botPermissionsChanged(snowflake.From(event.GuildID))
		}
	case *discordgo.GuildMemberUpdate: // without an intent, only ever the bot
		if event.Member != nil {
			p.botPermissionsChanged(snowflake.From(event.GuildID))
		}
	case *discordgo.GuildRoleDelete:
		p.roleOrChannelDeleted(snowflake.From(event.GuildID))
	case *discordgo.ChannelDelete:
		if event.Channel != nil {
			p.roleOrChannelDeleted(snowflake.From(event.GuildID))
		}
	case *discordgo.ChannelUpdate:
		if event.Channel != nil {
			p.channelChanged(snowflake.From(event.GuildID), snowflake.From(event.ID))
		}
	case *discordgo.GuildBanAdd:
		p.banChanged(e.Type, snowflake.From(event.GuildID), event.User, false)
	case *discordgo.GuildBanRemove:
		p.banChanged(e.Type, snowflake.From(event.GuildID), event.User, true)
	case *discordgo.GuildAuditLogEntryCreate:
		p.auditEntryMade(e.RawData)
	case *discordgo.ThreadUpdate:
		if event.Channel != nil && event.ThreadMetadata != nil && !event.ThreadMetadata.Locked {
			p.threadFoundOpen(snowflake.From(event.GuildID), snowflake.From(event.ID))
		}
	}
}

func (p *Parts) shardReady(shard int, event *discordgo.Ready) {
	p.Logger.Info("serving", "shard", shard, "servers", len(event.Guilds))
	listed := make([]snowflake.ID, len(event.Guilds))
	for i, guild := range event.Guilds {
		listed[i] = snowflake.From(guild.ID)
	}
	p.tracker.ShardReady(shard, listed)
}

// botPermissionsChanged follows whatever may have given the bot back a permission.
func (p *Parts) botPermissionsChanged(guild snowflake.ID) {
	p.checkChannels(guild)
	p.Queue.Add(jobs.Lane{Guild: guild, Kind: "failing sanctions"}, 0, func(ctx context.Context) error {
		return p.Sanctions.RetryNow(ctx, guild)
	})
}

func (p *Parts) roleOrChannelDeleted(guild snowflake.ID) {
	p.tracker.Changed(guild)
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

func (p *Parts) banChanged(eventType string, guild snowflake.ID, user *discordgo.User, lifted bool) {
	if user == nil {
		return
	}
	server := p.Guilds.Guild(guild)
	event := moderation.BanEvent{
		Guild: guild, User: snowflake.From(user.ID), Username: user.Username, Lifted: lifted,
		NeedsCase: p.keepsCases() && server != nil && !server.BotPermissions().Has(guilds.ViewAuditLog),
	}
	p.Queue.Add(jobs.Lane{Guild: guild, Kind: eventType}, event.User, func(ctx context.Context) error { return p.Sanctions.CheckBan(ctx, event) })
}

// keepsCases reports whether the bot has the commands that show cases.
func (p *Parts) keepsCases() bool {
	_, has := p.Usage[moderation.SearchCommand]
	return has
}

// auditEntryMade reads the raw event, since discordgo leaves out its server.
func (p *Parts) auditEntryMade(raw json.RawMessage) {
	entry, isSanction := moderation.ParseAuditEntry(raw)
	server := p.Guilds.Guild(entry.Guild)
	if !isSanction || server == nil || entry.Actor == server.Bot || !p.keepsCases() {
		return
	}
	p.Queue.Add(jobs.Lane{Guild: entry.Guild, Kind: "audit log entries"}, entry.ID, func(ctx context.Context) error {
		return p.Sanctions.RecordAuditEntry(ctx, entry)
	})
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
