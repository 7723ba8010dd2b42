package models_test

import (
	"database/sql"
	"errors"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/libtnb/sqlite"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
)

func TestURLsAsHostsGiveThemOpen(t *testing.T) {
	t.Parallel()
	rest := strings.TrimSuffix(strings.TrimPrefix(dbtest.Pooled(t), "postgres://"), "?sslmode=disable")
	for _, form := range []string{
		"postgresql+psycopg://REST", "postgresql+asyncpg://REST?ssl=disable&prepared_statement_cache_size=0",
		"jdbc:postgresql://REST?prepareThreshold=0&ApplicationName=bot&currentSchema=public",
		"postgres://REST?pgbouncer=true&connection_limit=1&pool_timeout=0&schema=public", "postgres://REST?supa=base-pooler.x&ssl=false",
		"postgres://REST?serverVersion=16&charset=utf8", "postgres://REST?", ` "postgres://REST" `, "psql 'postgresql://REST'\n",
	} {
		if n := count(t, open(t, strings.Replace(form, "REST", rest, 1)), "bot_state"); n != 1 {
			t.Errorf("%s has %d rows of state", form, n)
		}
	}
}

func TestAFailureToConnectLeadsWithItsCause(t *testing.T) {
	t.Parallel()
	direct, pooled := strings.TrimSuffix(dbtest.Postgres(t), "?sslmode=disable"), strings.TrimSuffix(dbtest.Pooled(t), "?sslmode=disable")
	stranger, err := url.Parse(direct)
	check(t, err)
	stranger.User = url.UserPassword("rankgate", "$unset")
	for location, want := range map[string][2]string{
		direct + "?colour=blue": {`unrecognized configuration parameter "colour"`, "out of the URL"},
		direct + "_gone":        {"does not exist", stranger.Host},
		direct + "?ssl=true":    {"refused TLS", "turn TLS on"},
		pooled + "?schema=bot":  {"unsupported startup parameter: search_path", "ALTER ROLE"},
		stranger.String():       {"password authentication failed", "placeholder"},
	} {
		got := openError(t, location)
		if !strings.Contains(got, want[0]) || !strings.Contains(got, want[1]) || strings.Contains(got, "\n") ||
			strings.Contains(got, "tls error") != strings.Contains(want[0], "TLS") {
			t.Errorf("got %q, want one line with just %q", got, want)
		}
	}
}

func TestProcessesShareAPooler(t *testing.T) {
	t.Parallel()
	location := dbtest.Pooled(t)
	var processes sync.WaitGroup
	for guild := range snowflake.ID(5) {
		processes.Go(func() {
			db, err := models.Open(t.Context(), location)
			if err == nil {
				err = errors.Join(db.WriteGuild(t.Context(), guild+1, func(tx *gorm.DB) error { return db.Notify(tx, guild+1) }), db.Close())
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	processes.Wait()

	writer, next := open(t, location), watch(t, open(t, location), func() {})
	wantReport(t, next(), 0)
	// The notice of 2 has the lower number, and is committed last.
	check(t, writer.Write(t.Context(), func(tx *gorm.DB) error {
		err := writer.Notify(tx, 2)
		notify(t, writer, 3)
		wantReport(t, next(), 3)
		return err
	}))
	wantReport(t, next(), 2)
	for _, guild := range []snowflake.ID{2, 0, 4} {
		notify(t, writer, guild)
		wantReport(t, next(), guild)
	}
}

// unmanaged opens a database as another program would, and returns its list of tables too.
func unmanaged(t *testing.T, location string) (db *sql.DB, tables func() []string) {
	driver, query := sqlite.DriverName, "SELECT name FROM sqlite_master UNION SELECT * FROM pragma_journal_mode"
	if strings.HasPrefix(location, "postgres://") {
		driver, query = "pgx", "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1"
	}
	db, err := sql.Open(driver, location)
	check(t, err)
	t.Cleanup(func() { check(t, db.Close()) })
	return db, func() (names []string) {
		rows, err := db.QueryContext(t.Context(), query)
		check(t, err)
		defer rows.Close()
		for rows.Next() {
			var name string
			check(t, rows.Scan(&name))
			names = append(names, name)
		}
		return names
	}
}

func TestAnotherProgramsTablesAreLeftAlone(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, location string) {
		other, tables := unmanaged(t, location)
		exec := func(statement string) {
			_, err := other.ExecContext(t.Context(), statement)
			check(t, err)
		}
		exec("CREATE TABLE guild (id BIGINT); CREATE TABLE Cases (id BIGINT); CREATE VIEW locks AS SELECT 1 AS id")
		before := tables()
		if got := openError(t, location); !strings.Contains(got, "another program's tables") || !strings.Contains(got, "(cases, locks)") {
			t.Errorf("Open says %q", got)
		}
		if after := tables(); !slices.Equal(before, after) {
			t.Errorf("%q became %q", before, after)
		}
		exec("DROP TABLE cases; DROP VIEW locks")
		if n := count(t, open(t, location), "guild"); n != 0 {
			t.Errorf("the table that does not clash has %d rows", n)
		}
	})
}

func TestASchemaOfItsOwnKeepsClearOfOtherTables(t *testing.T) {
	location := dbtest.Postgres(t)
	other, tables := unmanaged(t, location)
	_, err := other.ExecContext(t.Context(), "CREATE TABLE cases (id BIGINT)")
	check(t, err)
	for range 2 {
		if n := count(t, open(t, location+"&schema=Rank-gate"), `"Rank-gate".bot_state`); n != 1 || len(tables()) != 1 {
			t.Errorf("the schema has %d rows of state, and the public one the tables %q", n, tables())
		}
	}
}

func TestASearchPathWithoutASchemaIsNamed(t *testing.T) {
	t.Parallel()
	location := dbtest.Postgres(t)
	for option, path := range map[string]string{
		"options=-c%20search_path%3Dnope": "nope", "options=-c search_path=nope": "nope", "currentSchema=a,b": "a,b",
	} {
		if got := openError(t, location+"&"+option); !strings.HasPrefix(got, "the search path ("+path+") names no schema") {
			t.Errorf("%s gives %q", option, got)
		}
	}
	if n := count(t, open(t, location+"&currentSchema=a,public"), "public.bot_state"); n != 1 {
		t.Errorf("the schema that exists has %d rows of state", n)
	}
}
