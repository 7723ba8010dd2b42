package main

import (
	"context"
	"log/slog"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands"
	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/core"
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
	services := core.Of(b)
	for _, s := range w.servers {
		if err := configure(ctx, services.Policies, s.id, s.rules(services.Catalog)); err != nil {
			return err
		}
	}
	// The follow-up to an edit would be long done in a server that is merely busy.
	return services.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Exec("DELETE FROM jobs").Error })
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
