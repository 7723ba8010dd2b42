package tux_test

import (
	"context"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/jackc/pgx/v5"

	"github.com/rankgate/rankgate/internal/app/transfer/tux"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }

const (
	ranks       = "; INSERT INTO permission_ranks (id, guild_id, rank, name) VALUES "
	assignments = "; INSERT INTO permission_assignments (guild_id, role_id, permission_rank_id) VALUES "
	commands    = "; INSERT INTO permission_commands (guild_id, command_name, required_rank) VALUES "

	// usual is server 1, where role 102 has rank 2 and role 103 has rank 3.
	usual = "INSERT INTO guild VALUES (1)" +
		ranks + "(10, 1, 0, 'Member'), (11, 1, 2, 'Helper'), (12, 1, 3, 'Mod')" +
		assignments + "(1, 102, 11), (1, 103, 12)" +
		commands + "(1, 'ban', 3), (1, 'warn', 2), (1, 'jail', 2)"
)

// A world is a Tux database and a rankgate one.
type world struct {
	t testing.TB
	tux.Options
	source *pgx.Conn
	db     *models.DB
}

func newWorld(t testing.TB, target, rows string) *world {
	t.Helper()
	w := &world{t: t, Options: tux.Options{From: dbtest.Postgres(t), Catalog: &permissions.Catalog{}}}
	for module, paths := range map[string]string{
		"moderation": "ban,unban,kick,warn,timeout,untimeout,suspend,cases view,cases search,cases edit",
		"channel":    "purge,slowmode,lock,channel suspend",
		"config":     "config overview,config ranks,config roles,config commands,config settings,config overrides,config import",
	} {
		for path := range strings.SplitSeq(paths, ",") {
			name := module + "." + strings.ReplaceAll(strings.TrimPrefix(path, module+" "), " ", ".")
			w.check(w.Catalog.Add(permissions.Command{Name: permissions.Pattern(name), Path: path}))
		}
	}
	db, err := models.Open(t.Context(), target)
	w.check(err)
	t.Cleanup(func() { w.check(db.Close()) })
	w.db, w.Cases = db, storage.NewCases(db)
	w.Store = permissions.NewStore(db, w.Catalog, permissions.StoreOptions{})

	w.source, err = pgx.Connect(t.Context(), w.From)
	w.check(err)
	t.Cleanup(func() { w.source.Close(t.Context()) })
	schema, err := os.ReadFile("testdata/schema.sql")
	w.check(err)
	w.exec(string(schema) + rows)
	return w
}

func (w *world) check(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

func (w *world) exec(sql string) {
	w.t.Helper()
	_, err := w.source.Exec(w.t.Context(), sql)
	w.check(err)
}

// run imports, and wants each of the phrases in the output.
func (w *world) run(phrases ...string) {
	w.t.Helper()
	var out strings.Builder
	w.Out = &out
	if err := tux.Import(w.t.Context(), w.Options); err != nil {
		w.t.Fatalf("%v\n%s", err, &out)
	}
	for _, phrase := range phrases {
		if !strings.Contains(out.String(), phrase) {
			w.t.Errorf("%q is missing from:\n%s", phrase, &out)
		}
	}
}

// edit changes server 1 as its owner.
func (w *world) edit(plan func(*permissions.Draft) error) {
	w.t.Helper()
	owner := permissions.Member{ID: 7, Standing: permissions.ServerOwner}
	_, err := w.Store.Apply(w.t.Context(), permissions.Edit{Guild: 1, Editor: owner, Action: "edit", Plan: plan})
	w.check(err)
}

func (w *world) put(rules ...permissions.Rule) {
	w.t.Helper()
	w.edit(func(d *permissions.Draft) error { return d.Put(rules...) })
}

func (w *world) policy(guild permissions.ID) *permissions.Policy {
	w.t.Helper()
	p, err := w.Store.Policy(w.t.Context(), guild)
	w.check(err)
	return p
}

// opens maps the path of each command that some rank can run to the lowest such rank.
type opens map[string]permissions.Rank

func (w *world) wantOpen(guild permissions.ID, want opens) {
	w.t.Helper()
	got := opens{}
	for _, command := range w.Catalog.Commands(permissions.Everything) {
		for rank := permissions.MaxRank; rank >= 0; rank-- {
			if w.policy(guild).Decide(permissions.Request{Command: command, Member: permissions.Member{MinRank: rank}}, time.Time{}).Allowed {
				got[command.Path] = rank
			}
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		w.t.Errorf("open commands of server %d (-want +got):\n%s", guild, diff)
	}
}

// wantRank checks a role of server 1.
func (w *world) wantRank(role permissions.ID, want permissions.Rank) {
	w.t.Helper()
	if got := w.policy(1).Rank(permissions.Member{Roles: []permissions.ID{role}}, time.Time{}); got != want {
		w.t.Errorf("role %d has rank %d, want %d", role, got, want)
	}
}

func (w *world) wantNames(guild permissions.ID, want ...string) {
	w.t.Helper()
	var got []string
	for _, r := range permissions.Rules[permissions.RankName](w.policy(guild)) {
		got = append(got, r.Name)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		w.t.Errorf("ranks of server %d (-want +got):\n%s", guild, diff)
	}
}

// undo takes an entry back as the dashboard does, under the entry's own action.
func (w *world) undo(entry permissions.Entry) {
	_, err := w.Store.Apply(context.Background(), permissions.Edit{
		Guild: 1, Editor: permissions.Member{ID: 9, Standing: permissions.ServerOwner}, Action: entry.Action,
		Plan: func(d *permissions.Draft) error { return d.Revert(entry) },
	})
	w.check(err)
}
