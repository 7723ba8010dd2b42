package tux

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rankgate/rankgate/internal/storage/postgres"
	"github.com/rankgate/rankgate/internal/text/placeholder"
	"github.com/rankgate/rankgate/permissions"
)

const undefinedTable = "42P01"

// A server is what Tux knows of one Discord server.
type server struct {
	id          permissions.ID
	ranks       []permissions.RankName // by rank
	assignments []assignment           // by role
	commands    map[string]permissions.Rank
}

// An assignment gives a role the rank in a row that may be another server's.
type assignment struct {
	role      permissions.ID
	rank      permissions.Rank
	rankGuild permissions.ID // zero if the row is gone
}

// readServers returns every server of a Tux database, in order of ID, as of one instant.
func readServers(ctx context.Context, location string) ([]*server, error) {
	config, err := parseURL(location)
	if err != nil {
		return nil, fmt.Errorf("cannot read the URL of the Tux database: %w", err)
	}
	var connections postgres.Connections
	defer connections.Wait()
	config.AfterConnect = connections.Add
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, fmt.Errorf("cannot reach the Tux database: %w", postgres.Cause(err))
	}
	defer conn.Close(ctx)

	found := servers{}
	snapshot := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	err = pgx.BeginTxFunc(ctx, conn, snapshot, func(tx pgx.Tx) error { return found.read(ctx, tx) })
	if cause, ok := errors.AsType[*pgconn.PgError](err); ok && cause.Code == undefinedTable {
		return nil, fmt.Errorf("this is not a Tux database (%s); check the name at the end of the URL", cause.Message)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the Tux database: %w", err)
	}
	var sorted []*server
	for _, id := range slices.Sorted(maps.Keys(found)) {
		sorted = append(sorted, found[id])
	}
	return sorted, nil
}

// parseURL quotes nothing in its error, since any part of a malformed URL may be the password.
func parseURL(location string) (*pgx.ConnConfig, error) {
	if placeholder.In(location) {
		return nil, placeholder.ErrFound
	}
	return postgres.Parse(location)
}

type servers map[permissions.ID]*server

func (all servers) get(id permissions.ID) *server {
	if all[id] == nil {
		all[id] = &server{id: id, commands: map[string]permissions.Rank{}}
	}
	return all[id]
}

func (all servers) read(ctx context.Context, tx pgx.Tx) error {
	var (
		guild permissions.ID
		r     permissions.RankName
		a     assignment
		name  string
		needs permissions.Rank
	)
	for _, table := range []struct {
		query string
		into  []any
		keep  func(*server)
	}{
		{`SELECT id FROM guild`, []any{&guild}, func(*server) {}},
		{
			`SELECT guild_id, rank, name, COALESCE(description, '') FROM permission_ranks ORDER BY rank`,
			[]any{&guild, &r.Rank, &r.Name, &r.Description},
			func(s *server) { s.ranks = append(s.ranks, r) },
		},
		{
			`SELECT a.guild_id, a.role_id, COALESCE(r.rank, 0), COALESCE(r.guild_id, 0) FROM permission_assignments a
			LEFT JOIN permission_ranks r ON r.id = a.permission_rank_id ORDER BY a.role_id`,
			[]any{&guild, &a.role, &a.rank, &a.rankGuild},
			func(s *server) { s.assignments = append(s.assignments, a) },
		},
		{
			`SELECT guild_id, command_name, required_rank FROM permission_commands`,
			[]any{&guild, &name, &needs},
			func(s *server) { s.commands[name] = needs },
		},
	} {
		rows, _ := tx.Query(ctx, table.query) // ForEachRow returns the error
		if _, err := pgx.ForEachRow(rows, table.into, func() error { table.keep(all.get(guild)); return nil }); err != nil {
			return err
		}
	}
	return nil
}
