package wiring

import (
	"encoding/json"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
)

// event is what the use cases need of any gateway event. It is read from the raw one:
// discordgo's structs may be half filled, and a host's state goes on changing them.
type event struct {
	ID          snowflake.ID `json:"id"`
	Guild       snowflake.ID `json:"guild_id"`
	Unavailable bool         `json:"unavailable"`
	User        rest.User    `json:"user"`
	Guilds      []struct {
		ID snowflake.ID `json:"id"`
	} `json:"guilds"`
	Thread struct {
		Locked bool `json:"locked"`
	} `json:"thread_metadata"`
}

// dispatch hands a gateway event to the server cache, and then to the use cases that
// it bears on. It runs on a shard's read loop, so anything slow goes to the queue.
func (p *Parts) dispatch(shard int, e *discordgo.Event) {
	if arrived := p.Guilds.Apply(e); arrived != 0 {
		p.arrivals.Add(arrived)
	} else if e.Type == "GUILD_AUDIT_LOG_ENTRY_CREATE" {
		p.auditEntryMade(e.RawData)
	} else if hear := p.hearer(shard, e.Type); hear != nil {
		var data event
		if json.Unmarshal(e.RawData, &data) == nil {
			hear(data)
		}
	}
}

// hearer returns what follows from a type of event, or nil.
func (p *Parts) hearer(shard int, eventType string) func(event) {
	switch eventType {
	case "READY":
		return func(e event) { p.shardReady(shard, e) }
	case "GUILD_DELETE":
		return func(e event) {
			if !e.Unavailable {
				p.tracker.CameOrWent(e.ID)
				p.Syncer.ForgetServer(e.ID)
			}
		}
	case "GUILD_ROLE_UPDATE":
		return func(e event) { p.botPermissionsChanged(e.Guild) }
	case "GUILD_MEMBER_UPDATE":
		return func(e event) {
			if server, known := p.Guilds.Summary(e.Guild); known && e.User.ID == server.Bot {
				p.botPermissionsChanged(e.Guild)
			}
		}
	case "GUILD_ROLE_DELETE", "CHANNEL_DELETE":
		return func(e event) { p.roleOrChannelDeleted(e.Guild) }
	case "CHANNEL_UPDATE":
		return func(e event) { p.channelChanged(e.Guild, e.ID) }
	case "GUILD_BAN_ADD", "GUILD_BAN_REMOVE":
		return func(e event) { p.banChanged(eventType, e.Guild, e.User) }
	case "THREAD_UPDATE":
		return func(e event) {
			if !e.Thread.Locked {
				p.threadFoundOpen(e.Guild, e.ID)
			}
		}
	}
	return nil
}

func (p *Parts) shardReady(shard int, ready event) {
	p.Logger.Info("serving", "shard", shard, "servers", len(ready.Guilds))
	listed := make([]snowflake.ID, len(ready.Guilds))
	for i, guild := range ready.Guilds {
		listed[i] = guild.ID
	}
	p.tracker.ShardReady(shard, listed)
}
