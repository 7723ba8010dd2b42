package main

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const sampleGuild permissions.ID = 900_000_000_000_000_000

const topRank = 7 // of the default ranks

// sample is one stored server with 25 mapped roles and 50 requirements, and for
// each rank a member of it who holds 5 roles.
type sample struct {
	db       *models.DB
	store    *permissions.Store
	rules    []permissions.Rule
	commands []permissions.Command
	members  []permissions.Member // by rank
}

func newSample(ctx context.Context, dir string) (*sample, error) {
	s, catalog := &sample{}, &permissions.Catalog{}
	id := func(n int) permissions.ID { return sampleGuild + permissions.ID(n+1)<<22 }
	// Roles 0 to 7 give those ranks, and the rest are decorative ones of rank 0.
	for i := range 25 {
		assignment := permissions.Assignment{Subject: permissions.RoleSubject(id(i))}
		if i <= topRank {
			assignment.Rank = permissions.Rank(i)
		}
		s.rules = append(s.rules, assignment)
	}
	for i := range 50 {
		module := []string{"moderation", "channel", "config", "music", "levels"}[i%5]
		command := permissions.Command{Name: permissions.Pattern(fmt.Sprintf("%s.command%d", module, i))}
		if err := catalog.Add(command); err != nil {
			return nil, err
		}
		s.commands = append(s.commands, command)
		s.rules = append(s.rules, permissions.Requirement{Pattern: command.Name, Rank: permissions.Rank(i % 6)})
	}
	for rank := range topRank + 1 {
		roles := []permissions.ID{id(8 + rank), id(10 + rank), id(rank), id(12 + rank), id(14 + rank)}
		s.members = append(s.members, permissions.Member{ID: id(100 + rank), Roles: roles})
	}

	var err error
	if s.db, err = models.Open(ctx, filepath.Join(dir, "sample.db")); err != nil {
		return nil, err
	}
	s.store = permissions.NewStore(s.db, catalog, permissions.StoreOptions{})
	return s, configure(ctx, s.store, sampleGuild, s.rules)
}

func (s *sample) check(ctx context.Context, member, command int) (bool, error) {
	decision, err := s.store.Check(ctx, sampleGuild, permissions.Request{
		Command: s.commands[command], Member: s.members[member],
		Place: permissions.Place{Channel: sampleGuild + 1, Category: sampleGuild + 2},
	})
	return decision.Allowed, err
}

// configure adds rules to a server as its owner would.
func configure(ctx context.Context, store *permissions.Store, guild permissions.ID, rules []permissions.Rule) error {
	_, err := store.Apply(ctx, permissions.Edit{
		Guild: guild, Editor: permissions.Member{Standing: permissions.ServerOwner}, Action: "benchmark",
		Plan: func(d *permissions.Draft) error { return d.Put(rules...) },
	})
	return err
}
