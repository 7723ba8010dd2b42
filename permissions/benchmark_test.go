package permissions_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

// busyServer stores and caches a policy of 25 mapped roles, 50 requirements and
// some scoped overrides, and returns a request by a member with 5 of the roles.
//
// A tenth of the overrides lie on the requested command or its module, in the
// request's channel or category. Two of those are for roles that the member
// holds. They are allows, so that no deny cuts the search short, and the first
// of them ends at expires.
func busyServer(tb testing.TB, db *models.DB, overrides int, expires time.Time) (*Store, ID, Request) {
	random := rand.New(rand.NewPCG(1, 2))
	ids := func(n int) (ids []ID) {
		for range n {
			made := time.Date(2018, 1, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(random.Int64N(int64(60_000 * time.Hour))))
			ids = append(ids, snowflake.At(made)|ID(random.IntN(4))<<17|ID(random.IntN(100)))
		}
		return ids
	}
	busy, roles, channels, members := ids(1)[0], ids(25), ids(50), ids(2000)

	var commands []Command
	rules := map[Key]Rule{}
	add := func(rule Rule) { rules[rule.Key()] = rule }
	for i, role := range roles {
		add(roleRank(role, Rank(i%8)))
	}
	for i := range 50 {
		module := []string{"moderation", "channel", "config", "music", "levels"}[i%5]
		commands = append(commands, Command{Name: Pattern(fmt.Sprintf("%s.command%d", module, i))})
		add(needs(commands[i].Name, 0, Rank(i%6)))
	}
	r := Request{
		Command: commands[20],
		Member:  Member{ID: ids(1)[0], Roles: roles[:5]},
		Place:   Place{Channel: channels[0], Category: channels[1]},
	}

	total := len(rules) + overrides
	if overrides > 0 {
		add(until(expires, allow(RoleSubject(roles[1]), r.Command.Name, r.Place.Category)))
		add(allow(RoleSubject(roles[3]), "moderation", r.Place.Channel))
	}
	for len(rules) < total {
		subject := MemberSubject(members[random.IntN(len(members))])
		if random.IntN(3) == 0 {
			subject = RoleSubject(roles[5+random.IntN(20)])
		}
		o := allow(subject, commands[random.IntN(50)].Name, channels[random.IntN(50)])
		if len(rules)%10 == 0 {
			o.Pattern, o.Scope = []Pattern{r.Command.Name, "moderation"}[random.IntN(2)], channels[random.IntN(2)]
		}
		o.Effect = []Effect{Allow, Deny}[random.IntN(2)]
		add(o)
	}

	store := NewStore(db, catalogOf(commands...), StoreOptions{CacheTTL: time.Hour})
	_, err := store.Apply(tb.Context(), Edit{Guild: busy, Editor: owner, Action: "test", Plan: func(d *Draft) error {
		for _, rule := range rules {
			check(tb, d.Put(rule))
		}
		return nil
	}})
	check(tb, err)
	got, err := store.Check(tb.Context(), busy, r)
	if err != nil || !got.Allowed || (got.Step == StepOverride) != (overrides > 0) {
		tb.Fatalf("the request is answered with %+v, %v", got, err)
	}
	return store, busy, r
}

func BenchmarkWarmCheck(b *testing.B) {
	for _, bc := range []struct {
		name      string
		overrides int
		expires   time.Time
		staff     StaffLevel
	}{
		{"no overrides", 0, never, NotStaff},
		{"an appointment", 0, never, StaffHelper},
		{"500 overrides", 500, never, NotStaff},
		{"5000 overrides", 5000, never, NotStaff},
		{"5000 overrides and an expiry", 5000, time.Now().Add(time.Hour), NotStaff},
	} {
		b.Run(bc.name, func(b *testing.B) {
			store, busy, request := busyServer(b, open(b, dbtest.SQLite(b)).db, bc.overrides, bc.expires)
			ctx := b.Context()
			if bc.staff != NotStaff {
				appoint := func(d *Draft) error {
					return d.Put(Appointment{Channel: request.Place.Channel, Member: request.Member.ID, As: bc.staff})
				}
				_, err := store.Apply(ctx, Edit{Guild: busy, Editor: owner, Action: "test", Plan: appoint})
				check(b, err)
			}
			if n := testing.AllocsPerRun(100, func() { _, _ = store.Check(ctx, busy, request) }); n > 0 {
				b.Fatalf("a check allocates %v times", n)
			}
			b.ReportAllocs()
			for b.Loop() {
				if got, _ := store.Check(ctx, busy, request); !got.Allowed {
					b.Fatal(got)
				}
			}
		})
	}
}

// BenchmarkColdCheck loads a policy afresh, checks one that has only outlasted the cache's
// TTL, and for comparison reads the same rows and does nothing with them.
func BenchmarkColdCheck(b *testing.B) {
	db := open(b, dbtest.Postgres(b)).db
	store, busy, request := busyServer(b, db, 5000, never)
	for name, forget := range map[string]func(ID){"first": store.Forget, "unchanged": store.Recheck} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				forget(busy)
				if got, err := store.Check(b.Context(), busy, request); !got.Allowed {
					b.Fatal(got, err)
				}
			}
		})
	}
	b.Run("bare query", func(b *testing.B) {
		for b.Loop() {
			rows, err := db.Read(b.Context()).Raw("SELECT * FROM rules WHERE guild_id = ?", busy).Rows()
			check(b, err)
			for rows.Next() {
			}
			check(b, errors.Join(rows.Err(), rows.Close()))
		}
	})
}
