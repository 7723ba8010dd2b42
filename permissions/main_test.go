package permissions_test

import (
	"context"
	"errors"
	"flag"
	"log"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

// TestMain makes the property tests repeatable. To search further, pass
// -rapid.seed=0 and a larger -rapid.checks.
func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		log.Fatal(err)
	}
	os.Exit(dbtest.Main(m))
}

// The server that the tests share.
const (
	guild ID = iota + 100

	helpers // roles
	mods
	admins
	heads

	ann // members
	bob
	cat
	dan

	lobby // channels
	bots
	desk
	public // the category of lobby and bots
)

var (
	start    = time.Date(2030, 1, 1, 12, 0, 0, 0, time.UTC)
	inAnHour = start.Add(time.Hour)
	inADay   = start.Add(24 * time.Hour)
	never    time.Time

	everyone = RoleSubject(guild)
	owner    = Member{ID: 1, Standing: ServerOwner}

	inLobby = Place{Channel: lobby, Category: public}
	inBots  = Place{Channel: bots, Category: public}
	atDesk  = Place{Channel: desk}

	ping      = Command{Name: "general.ping", Path: "ping", Open: true, InDMs: true}
	whoami    = Command{Name: "general.whoami", Path: "whoami", Open: true, InDMs: true, Exempt: true}
	ban       = Command{Name: "moderation.ban", Path: "ban"}
	warn      = Command{Name: "moderation.warn", Path: "warn"}
	casesView = Command{Name: "moderation.cases.view", Path: "cases view"}
	purge     = Command{Name: "channel.purge", Path: "purge"}
	mute      = Command{Name: "channel.suspend", Path: "channel suspend"}
	roles     = Command{Name: "config.roles", Path: "config roles"}
	status    = Command{Name: "owner.status", Path: "owner status", OwnerOnly: true, InDMs: true}

	catalog = catalogOf(ping, whoami, ban, warn, casesView, purge, mute, roles, status)
)

func catalogOf(commands ...Command) *Catalog {
	var c Catalog
	for _, command := range commands {
		if err := c.Add(command); err != nil {
			panic(err)
		}
	}
	return &c
}

func needs(pattern Pattern, scope ID, rank Rank) Requirement {
	return Requirement{Pattern: pattern, Scope: scope, Rank: rank}
}

func allow(s Subject, pattern Pattern, scope ID) Override {
	return Override{Subject: s, Pattern: pattern, Scope: scope, Effect: Allow}
}

func deny(s Subject, pattern Pattern, scope ID) Override {
	return Override{Subject: s, Pattern: pattern, Scope: scope, Effect: Deny}
}

func until(end time.Time, o Override) Override { o.Expires = end; return o }
func below(rank Rank, o Override) Override     { o.Below = rank; return o }

func roleRank(role ID, rank Rank) Assignment {
	return Assignment{Subject: RoleSubject(role), Rank: rank}
}

func ownRank(member ID, rank Rank, end time.Time) Assignment {
	return Assignment{Subject: MemberSubject(member), Rank: rank, Expires: end}
}

// fataler is what testing.TB and rapid.T share.
type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

func check(t fataler, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("unexpected error: %v", err)
	}
}

// policyOf compiles the default ranks and rules, of which the last of a key counts.
func policyOf(t fataler, rules ...Rule) *Policy {
	t.Helper()
	all := DefaultRanks()
	for _, rule := range rules {
		all = append(slices.DeleteFunc(all, func(r Rule) bool { return r.Key() == rule.Key() }), rule)
	}
	policy, err := NewPolicy(guild, all...)
	check(t, err)
	return policy
}

func wantRefusal(t *testing.T, err error, code Code, words string) {
	t.Helper()
	refusal, ok := errors.AsType[*Refusal](err)
	if !ok || refusal.Code != code || !strings.Contains(refusal.Reason, words) {
		t.Errorf("got %#v, want a refusal with code %q that says %q", err, code, words)
	}
}

// server gives each member's roles. Everyone manages every channel but desk.
type server map[ID][]ID

func (server) Places() []Place                                { return []Place{inLobby, inBots, atDesk, {Category: public}} }
func (s server) Roles(_ context.Context, id ID) ([]ID, error) { return s[id], nil }
func (server) Manages(_ Member, channel ID) bool              { return channel != desk }
func (s server) member(id ID) Member                          { return Member{ID: id, Roles: s[id]} }

type plan = func(*Draft) error

func put(rules ...Rule) plan     { return func(d *Draft) error { return d.Put(rules...) } }
func replace(rules ...Rule) plan { return func(d *Draft) error { return d.Replace(rules) } }
func revert(entry Entry) plan    { return func(d *Draft) error { return d.Revert(entry) } }
func remove(rule Rule) plan {
	return func(d *Draft) error { d.Delete(rule.Key()); return nil }
}

func byOwner(p plan) Edit { return Edit{Guild: guild, Editor: owner, Action: "test", Plan: p} }

func (s server) edit(editor ID, p plan) Edit {
	return Edit{Guild: guild, Editor: s.member(editor), Action: "test", Server: s, Plan: p}
}

// try judges an edit of a policy at a time, without a database.
func try(policy *Policy, now time.Time, e Edit) (Outcome, error) {
	store := NewStore(nil, catalog, StoreOptions{Clock: clockwork.NewFakeClockAt(now)})
	return store.PreviewOn(context.Background(), policy, e)
}

// fixture is a store on a real database, with a clock that stands at start.
type fixture struct {
	*Store
	tb    testing.TB
	db    *models.DB
	clock *clockwork.FakeClock
}

func open(tb testing.TB, url string) fixture {
	tb.Helper()
	db, err := models.Open(tb.Context(), url)
	check(tb, err)
	tb.Cleanup(func() { check(tb, db.Close()) })
	clock := clockwork.NewFakeClockAt(start)
	return fixture{NewStore(db, catalog, StoreOptions{Clock: clock}), tb, db, clock}
}

func (f fixture) apply(e Edit) Outcome {
	f.tb.Helper()
	outcome, err := f.Apply(f.tb.Context(), e)
	check(f.tb, err)
	return outcome
}

func (f fixture) policy() *Policy {
	f.tb.Helper()
	policy, err := f.Policy(f.tb.Context(), guild)
	check(f.tb, err)
	return policy
}

func (f fixture) decide(m Member, command Command) Decision {
	f.tb.Helper()
	decision, err := f.Check(f.tb.Context(), guild, Request{Command: command, Member: m, Place: inLobby})
	check(f.tb, err)
	return decision
}

func (f fixture) audit(q AuditQuery) ([]Entry, int) {
	f.tb.Helper()
	q.Guild = guild
	entries, total, err := f.Audit(f.tb.Context(), q)
	check(f.tb, err)
	return entries, total
}
