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

// PostgreSQL's codes for what another version of Tux may lack.
const (
	undefinedTable  = "42P01"
	undefinedColumn = "42703"
)

// A table is one of Tux's.
type table string

const (
	guildTable       table = "guild"
	ranksTable       table = "permission_ranks"
	assignmentsTable table = "permission_assignments"
	commandsTable    table = "permission_commands"
	configTable      table = "guild_config"
	casesTable       table = "cases"
)

// An unreadTable is missing, or lacks a column.
type unreadTable struct {
	name  table
	cause string
}

// A server is what Tux knows of one Discord server.
type server struct {
	id          permissions.ID
	ranks       []permissions.RankName // by rank
	assignments []assignment           // by role
	commands    map[string]permissions.Rank
	settings    settings
	cases       []caseRow // by ID
	// unread holds the tables that were skipped, which is not to say that they are empty.
	unread map[table]bool
}

// An assignment gives a role the rank in a row that may be another server's.
type assignment struct {
	role      permissions.ID
	rank      permissions.Rank
	rankGuild permissions.ID // zero if the row is gone
}

// readServers returns every server of a Tux database, in order of ID, as of one instant.
func readServers(ctx context.Context, location string) ([]*server, []unreadTable, error) {
	config, err := parseURL(location)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot read the URL of the Tux database: %w", err)
	}
	var connections postgres.Connections
	defer connections.Wait()
	config.AfterConnect = connections.Add
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot reach the Tux database: %w", postgres.Cause(err))
	}
	defer conn.Close(ctx)

	found := servers{}
	snapshot := pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}
	var unread []unreadTable
	err = pgx.BeginTxFunc(ctx, conn, snapshot, func(tx pgx.Tx) (err error) {
		unread, err = found.read(ctx, tx)
		return err
	})
	if err != nil {
		return nil, nil, fmt.Errorf("cannot read the Tux database: %w", err)
	}
	skipped := map[table]bool{}
	for _, t := range unread {
		skipped[t.name] = true
	}
	if skipped[guildTable] && skipped[ranksTable] && skipped[casesTable] {
		return nil, nil, fmt.Errorf("this is not a Tux database (%s); check the name at the end of the URL", unread[0].cause)
	}
	var sorted []*server
	for _, id := range slices.Sorted(maps.Keys(found)) {
		found[id].unread = skipped
		sorted = append(sorted, found[id])
	}
	return sorted, unread, nil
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

func (all servers) read(ctx context.Context, tx pgx.Tx) (unread []unreadTable, err error) {
	var (
		guild  permissions.ID
		r      permissions.RankName
		a      assignment
		name   string
		needs  permissions.Rank
		config settings
		c      caseRow
	)
	for _, t := range []struct {
		name  table
		query string
		into  []any
		keep  func(*server)
	}{
		{guildTable, `SELECT id FROM guild`, []any{&guild}, func(*server) {}},
		{
			ranksTable,
			`SELECT guild_id, rank, name, COALESCE(description, '') FROM permission_ranks ORDER BY rank`,
			[]any{&guild, &r.Rank, &r.Name, &r.Description},
			func(s *server) { s.ranks = append(s.ranks, r) },
		},
		{
			assignmentsTable,
			`SELECT a.guild_id, a.role_id, COALESCE(r.rank, 0), COALESCE(r.guild_id, 0) FROM permission_assignments a
			LEFT JOIN permission_ranks r ON r.id = a.permission_rank_id ORDER BY a.role_id`,
			[]any{&guild, &a.role, &a.rank, &a.rankGuild},
			func(s *server) { s.assignments = append(s.assignments, a) },
		},
		{
			commandsTable,
			`SELECT guild_id, command_name, required_rank FROM permission_commands`,
			[]any{&guild, &name, &needs},
			func(s *server) { s.commands[name] = needs },
		},
		{
			configTable,
			`SELECT id, COALESCE(mod_log_id, 0), COALESCE(report_log_id, 0), COALESCE(jail_role_id, 0) FROM guild_config`,
			[]any{&guild, &config.modLog, &config.reportLog, &config.jailRole},
			func(s *server) { s.settings = config },
		},
		{
			casesTable,
			`SELECT guild_id, id, COALESCE(case_number, 0), COALESCE(case_type::text, ''), COALESCE(case_reason, ''),
			COALESCE(case_user_id, 0), COALESCE(case_moderator_id, 0), case_status IS NOT FALSE, case_processed IS TRUE, ` +
				seconds("created_at") + `, ` + seconds("case_expires_at") + ` FROM cases ORDER BY id`,
			[]any{&guild, &c.id, &c.number, &c.caseType, &c.reason, &c.user, &c.moderator, &c.valid, &c.processed, &c.opened, &c.expires},
			func(s *server) { s.cases = append(s.cases, c) },
		},
	} {
		// A savepoint lets the transaction outlive a query that fails.
		err := pgx.BeginFunc(ctx, tx, func(tx pgx.Tx) error {
			rows, _ := tx.Query(ctx, t.query) // ForEachRow returns the error
			_, err := pgx.ForEachRow(rows, t.into, func() error { t.keep(all.get(guild)); return nil })
			return err
		})
		if cause, ok := errors.AsType[*pgconn.PgError](err); ok && (cause.Code == undefinedTable || cause.Code == undefinedColumn) {
			unread = append(unread, unreadTable{t.name, cause.Message})
		} else if err != nil {
			return nil, err
		}
	}
	return unread, nil
}

// seconds selects a column of UTC timestamps as a models.Unix, whatever the session's time zone.
func seconds(column string) string {
	return fmt.Sprintf("CASE WHEN isfinite(%[1]s) THEN floor(extract(epoch FROM %[1]s))::bigint ELSE 0 END", column)
}
