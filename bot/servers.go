package bot

import (
	"context"
	"slices"
	"sync"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// servers keeps stored data in step with the servers that Discord reports.
// Events can be lost, so each only prompts a comparison of the two.
type servers struct {
	*core.Services
	// mustered holds the shards whose servers have been compared with the
	// database. Only for those is a server's absence known.
	mustered sync.Map
}

func newServers(s *core.Services) *servers { return &servers{Services: s} }

// observe runs on a shard's read loop.
func (s *servers) observe(shard int, e *discordgo.Event) {
	s.Guilds.Apply(e)
	compare := func(id string, task func(context.Context, snowflake.ID) error) {
		guild := snowflake.From(id)
		s.Queue.Add(jobs.Lane{Guild: guild, Kind: "server"}, 0, func(ctx context.Context) error { return task(ctx, guild) })
	}
	switch event := e.Struct.(type) {
	case *discordgo.Ready:
		s.Log.Info("serving", "shard", shard, "servers", len(event.Guilds))
		listed := make(map[snowflake.ID]bool, len(event.Guilds))
		for _, guild := range event.Guilds {
			listed[snowflake.From(guild.ID)] = true
		}
		s.Queue.Add(jobs.Lane{Kind: "shard"}, snowflake.ID(shard), func(ctx context.Context) error { return s.muster(ctx, shard, listed) })
	case *discordgo.GuildCreate:
		if event.Guild != nil {
			compare(event.ID, s.reconcile)
		}
	case *discordgo.GuildDelete:
		if event.Guild != nil && !event.Unavailable {
			compare(event.ID, s.removed)
		}
	case *discordgo.GuildRoleDelete:
		compare(event.GuildID, s.reconcile)
	case *discordgo.ChannelDelete:
		if event.Channel != nil {
			compare(event.GuildID, s.reconcile)
		}
	}
	for _, hook := range s.OnEvent {
		hook(e)
	}
}

// reconcile notes that the bot is in a server, and drops the rules of roles and
// channels that are gone.
func (s *servers) reconcile(ctx context.Context, id snowflake.ID) error {
	var row models.Guild
	if err := s.DB.Read(ctx).Where("id = ?", id).Find(&row).Error; err != nil || !s.Guilds.Available(id) {
		return err
	}
	if row.ServedBy != s.Application || row.RemovedAt != 0 {
		if err := s.mark(ctx, 0, id); err != nil {
			return err
		}
	}
	if row.Version == 0 {
		return nil // it has no rules
	}
	policy, err := s.Policies.Policy(ctx, id)
	if err != nil {
		return err
	}
	dangling := func(rule permissions.Rule) bool { return core.Dangling(s.Guilds.Guild(id), rule) }
	if !slices.ContainsFunc(permissions.Rules[permissions.Rule](policy), dangling) {
		return nil
	}
	return s.Tidy(ctx, id, 0, core.ActionDeleted, dangling)
}
