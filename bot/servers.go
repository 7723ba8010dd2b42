package bot

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/work"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const (
	// retention is how long a server's data outlasts the bot's removal.
	retention     = 30 * 24 * time.Hour
	actionDeleted = permissions.Action("deleted in Discord")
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
		s.Queue.Add(work.Lane{Guild: guild, Kind: "server"}, 0, func(ctx context.Context) error { return task(ctx, guild) })
	}
	switch event := e.Struct.(type) {
	case *discordgo.Ready:
		s.Log.Info("serving", "shard", shard, "servers", len(event.Guilds))
		listed := make(map[snowflake.ID]bool, len(event.Guilds))
		for _, guild := range event.Guilds {
			listed[snowflake.From(guild.ID)] = true
		}
		s.Queue.Add(work.Lane{Kind: "shard"}, snowflake.ID(shard), func(ctx context.Context) error { return s.muster(ctx, shard, listed) })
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
	if err := s.DB.Read(ctx).Where("id = ?", id).Find(&row).Error; err != nil || row.ID == 0 || !s.Guilds.Available(id) {
		return err
	}
	if row.RemovedAt != 0 {
		if err := s.mark(ctx, 0, id); err != nil {
			return err
		}
	}
	policy, err := s.Policies.Policy(ctx, id)
	if err != nil {
		return err
	}
	dangling := func(rule permissions.Rule) bool { return core.Dangling(s.Guilds.Guild(id), rule) }
	if !slices.ContainsFunc(permissions.Rules[permissions.Rule](policy), dangling) {
		return nil
	}
	return s.Tidy(ctx, id, 0, actionDeleted, dangling)
}

func (s *servers) removed(ctx context.Context, id snowflake.ID) error {
	if s.Guilds.Guild(id) != nil {
		return nil // invited again meanwhile
	}
	return s.mark(ctx, models.At(s.Clock.Now()), id)
}

// mark records when the bot was removed from servers, or with zero that it is back.
func (s *servers) mark(ctx context.Context, removedAt models.Unix, ids ...snowflake.ID) error {
	for batch := range slices.Chunk(ids, 500) {
		err := s.DB.Write(ctx, func(tx *gorm.DB) error {
			return tx.Model(&models.Guild{}).Where("id IN ?", batch).Update("removed_at", removedAt).Error
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// muster catches up with the servers that a shard left or joined while offline.
// A server in an outage is listed like any other.
func (s *servers) muster(ctx context.Context, shard int, listed map[snowflake.ID]bool) error {
	var rows []models.Guild
	if err := s.DB.Read(ctx).Where("(id >> 22) % ? = ?", s.Gateway.Count(), shard).Find(&rows).Error; err != nil {
		return err
	}
	var gone, back []snowflake.ID
	for _, row := range rows {
		switch present := listed[row.ID] || s.Guilds.Guild(row.ID) != nil; {
		case present && row.RemovedAt != 0:
			back = append(back, row.ID)
		case !present && row.RemovedAt == 0:
			gone = append(gone, row.ID)
		}
	}
	if err := s.mark(ctx, 0, back...); err != nil {
		return err
	}
	if err := s.mark(ctx, models.At(s.Clock.Now()), gone...); err != nil {
		return err
	}
	s.mustered.Store(shard, true)
	return s.forget(ctx)
}

// forgetRemoved calls forget every hour, until ctx ends.
func (s *servers) forgetRemoved(ctx context.Context) {
	ticker := s.Clock.NewTicker(time.Hour)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.Chan():
			s.Queue.Add(work.Lane{Kind: "retention"}, 0, s.forget)
		}
	}
}

// forget deletes the data of servers that the bot was removed from long enough ago.
func (s *servers) forget(ctx context.Context) error {
	overdue := func(db *gorm.DB) *gorm.DB {
		return db.Where("removed_at BETWEEN 1 AND ?", models.At(s.Clock.Now().Add(-retention)))
	}
	var rows []models.Guild
	if err := s.DB.Read(ctx).Scopes(overdue).Find(&rows).Error; err != nil {
		return err
	}
	for _, row := range rows {
		if _, ours := s.mustered.Load(row.ID.Shard(s.Gateway.Count())); !ours || s.Guilds.Guild(row.ID) != nil {
			continue
		}
		if err := s.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Scopes(overdue).Delete(&row).Error }); err != nil {
			return err
		}
		s.Policies.Forget(row.ID)
		s.Log.Info("deleted the data of a server that removed the bot", "guild", row.ID)
	}
	return nil
}
