package main

import (
	"context"
	"fmt"
	"log/slog"
	"slices"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands"
	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/wiring"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// seed stores a policy for every server of a world in a new SQLite file.
func seed(ctx context.Context, w *world, path string) error {
	var cfg config.Config
	cfg.Discord.APIURL, cfg.Discord.Token, cfg.Database.URL = w.URL(), config.Secret(w.Token()), config.Secret(path)
	b, err := bot.New(ctx, cfg, slog.Default())
	if err != nil {
		return err
	}
	defer b.Close()
	if err := commands.AddAll(b); err != nil {
		return err
	}
	parts := wiring.Of(b)
	first, last := w.servers[0], w.servers[len(w.servers)-1]
	if err := configure(ctx, parts.Policies.Store, first.id, first.rules(parts.Catalog)); err != nil {
		return err
	}
	// The follow-up to an edit would be long done in a server that is merely busy.
	if err := parts.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Exec("DELETE FROM jobs").Error }); err != nil {
		return err
	}
	for batch := range slices.Chunk(w.servers[1:], 500) {
		if err := parts.DB.Write(ctx, func(tx *gorm.DB) error { return copyRules(tx, first, batch) }); err != nil {
			return err
		}
	}

	policy, err := parts.Policies.Policy(ctx, last.id)
	if err != nil {
		return err
	}
	for _, rule := range last.rules(parts.Catalog) {
		if policy.Rule(rule.Key()) != rule {
			return fmt.Errorf("the last server lacks its copy of %+v", rule)
		}
	}
	return nil
}

// copyRules gives servers the rules of another, with their own roles and
// channels. An edit for each would take minutes.
func copyRules(tx *gorm.DB, from server, to []server) error {
	var rows []models.Guild
	for _, s := range to {
		rows = append(rows, models.Guild{ID: s.id, Version: 1, Announced: 1})
	}
	if err := tx.Create(rows).Error; err != nil {
		return err
	}
	return tx.Exec(`INSERT INTO rules (guild_id, slot, subject_id, scope_id,
			kind, subject_kind, pattern, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at)
		SELECT id, replace(replace(slot, subject_id, subject), scope_id, scope), subject, scope,
			kind, subject_kind, pattern, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at
		FROM (SELECT *, subject_id + sign(subject_id) * (id - guild_id) AS subject, scope_id + sign(scope_id) * (id - guild_id) AS scope
			FROM guilds CROSS JOIN rules WHERE guild_id = ? AND id BETWEEN ? AND ?)`, from.id, to[0].id, to[len(to)-1].id).Error
}

// rules is a configured server: 10 mapped roles, the suggested requirement for
// every command that has one, and 10 overrides in a channel each.
func (s server) rules(catalog *permissions.Catalog) (rules []permissions.Rule) {
	for _, command := range catalog.Governed(permissions.Everything) {
		if command.Suggested > 0 {
			rules = append(rules, permissions.Requirement{Pattern: command.Name, Rank: command.Suggested})
		}
	}
	for i := range 10 {
		rules = append(rules,
			permissions.Assignment{Subject: permissions.RoleSubject(s.roles[i]), Rank: permissions.Rank(1 + i/2)},
			permissions.Override{
				Subject: permissions.RoleSubject(s.roles[10+i]), Scope: s.channels[i], Effect: permissions.Allow,
				Pattern: []permissions.Pattern{"channel", "general", "moderation.warn"}[i%3],
			})
	}
	return rules
}
