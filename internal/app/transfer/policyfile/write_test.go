package policyfile_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

func TestWriteHoldsOnlyWhatAnImportReplaces(t *testing.T) {
	rules := append(sample(home),
		permissions.Appointment{Channel: home + staff, Member: member, As: permissions.StaffHelper},
		permissions.Appointment{Channel: home + staff, Member: member, As: permissions.StaffOwner, Expires: later},
		permissions.ChannelMode{Channel: home + general}, permissions.ChannelMode{Channel: home + staff, Secret: true},
	)
	notExported := []permissions.Rule{permissions.Suspension{Member: member}, permissions.Subscription{}}
	data, err := policyfile.Write(policy(t, home, slices.Concat(rules, notExported)), server(home), map[permissions.ID]string{member: "ann"})
	check(t, err)
	if diff := cmp.Diff(fixture(t, "export_v2.yaml"), string(data)); diff != "" {
		t.Error(diff)
	}
	file, err := policyfile.Read(data, target(t, home))
	check(t, err)
	if diff := permissions.Diff(policy(t, home, rules), policy(t, home, file.Rules)); diff != nil {
		t.Errorf("reading it back changes %+v", diff)
	}
}

func open(tb testing.TB, url string) *models.DB {
	tb.Helper()
	db, err := models.Open(tb.Context(), url)
	check(tb, err)
	tb.Cleanup(func() { check(tb, db.Close()) })
	return db
}

func store(db *models.DB, c *permissions.Catalog) *permissions.Store {
	return permissions.NewStore(db, c, permissions.StoreOptions{Clock: clockwork.NewFakeClockAt(now)})
}

func replace(rules []permissions.Rule) permissions.Edit {
	return permissions.Edit{
		Guild: home, Editor: permissions.Member{Standing: permissions.Sysadmin},
		Plan: func(d *permissions.Draft) error { return d.Replace(rules) },
	}
}

func TestExportThenImportChangesNothing(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		db := open(t, url)
		// The first command is gone by the time of the import, and its name is now another's path.
		before, after := catalog(t, permissions.Command{Name: "ban", Path: "old"}), catalog(t)
		for seed := range uint64(60) {
			g := generator{rand.New(rand.NewPCG(seed, 0))}
			stored, err := store(db, before).Apply(t.Context(), replace(g.rules()))
			check(t, err)
			data, err := policyfile.Write(stored.After, g.server(), nil)
			check(t, err)
			file, err := policyfile.Read(data, policyfile.Target{Policy: stored.After, Server: g.server(), Catalog: after, Now: now})
			if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, data)
			}
			outcome, err := store(db, after).Apply(t.Context(), replace(file.Rules))
			if err != nil || len(outcome.Changes) > 0 {
				t.Fatalf("seed %d: %v, changes %+v\n%s", seed, err, outcome.Changes, data)
			}

			// The file also restores the rules once they are lost.
			wantRules(t, string(data), policyfile.Target{Policy: policy(t, home, nil), Catalog: before, Now: now},
				permissions.Rules[permissions.Rule](stored.After))
		}
	})
}

type generator struct{ *rand.Rand }

func pick[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g generator) text() string {
	var b strings.Builder
	for range g.IntN(5) {
		b.WriteString(pick(g, "a", "Mods", " ", "\t", "\n", "\r", "\v", "\u0085", "\u00a0", "\u2028", "\uFEFF", "\uFFFF", "\u202e",
			"null", "~", "No", "007", "1e3", "- ", ": ", " #", ",", "{", "]", "*a", "&a", "!t", "|", ">", "%", "'", `"`, `\`, "---",
			"@everyone", " <12>", "…", "é", "名前", "👩‍👧", "a name of twenty-one"))
	}
	return b.String()
}

// server returns names for some of the IDs that rules use, or none at all.
func (g generator) server() *guilds.Guild {
	s := &guilds.Guild{ID: home, Name: g.text()}
	for range 4 {
		s.Roles = append(s.Roles, guilds.Role{ID: home + 1 + permissions.ID(g.IntN(5)), Name: g.text()})
		s.Channels = append(s.Channels, pick(g, server(home).Channels...))
		s.Channels[len(s.Channels)-1].Name = g.text()
	}
	return pick(g, s, s, nil)
}

func (g generator) rules() []permissions.Rule {
	rules := []permissions.Rule{permissions.LogChannel{Channel: home + staff}}[:g.IntN(2)]
	for rank := range permissions.MaxRank + 1 {
		name := strings.ReplaceAll(g.text(), "\n", "") + string('b'+rune(rank)) + pick(g, "", " ", ":")
		rules = append(rules, permissions.RankName{Rank: rank, Name: name, Description: g.text()})
	}
	for range g.IntN(12) {
		var (
			role    = permissions.RoleSubject(home + permissions.ID(g.IntN(6)))
			person  = permissions.MemberSubject(pick(g, 7, member, 1<<63-1))
			rank    = permissions.Rank(g.IntN(11))
			place   = home + pick[permissions.ID](g, lobby, general, staff)
			expires = pick(g, time.Time{}, now.Add(time.Second+time.Duration(g.Int64N(1e18))))
			pattern = pick[permissions.Pattern](g, "ban", "moderation", "moderation.cases", "channel", "channel.channel", "config.roles")
		)
		rules = append(rules,
			pick(g, permissions.Assignment{Subject: role, Rank: rank}, permissions.Assignment{Subject: person, Rank: rank, Expires: expires}),
			permissions.Requirement{Pattern: pattern, Scope: pick(g, 0, place), Rank: rank},
			permissions.Override{Subject: pick(g, role, person), Pattern: pattern, Effect: permissions.Allow, Reason: g.text()},
			permissions.Override{
				Subject: pick(g, role, person), Pattern: pick(g, "*", pattern), Scope: place,
				Effect: permissions.Deny, Expires: expires, Reason: g.text(), Below: rank,
			},
			permissions.ChannelRule{Channel: place, Read: pick(g, 0, rank), Write: rank},
			permissions.Participant{Channel: place, Subject: pick(g, role, person)},
		)
	}
	return rules
}

// crowded returns a server whose names are as long as Discord allows, and 5,000 rules for it.
func crowded(id permissions.ID) (*guilds.Guild, []permissions.Rule) {
	s, rules := &guilds.Guild{ID: id}, permissions.DefaultRanks()
	name := func(i permissions.ID) string { return fmt.Sprintf("%s%03d", strings.Repeat("🦫", 97), i) }
	for i := range permissions.ID(500) {
		s.Channels = append(s.Channels, guilds.Channel{ID: id + 1000 + i, Name: name(i)})
		if i < 250 {
			s.Roles = append(s.Roles, guilds.Role{ID: id + 1 + i, Name: name(i)})
		}
	}
	for i := range 5000 {
		rules = append(rules, permissions.Override{
			Subject: permissions.RoleSubject(s.Roles[i/20].ID), Pattern: "moderation.cases.view", Scope: s.Channels[i%500].ID,
			Effect: permissions.Deny, Below: 5, Expires: later, Reason: strings.Repeat("x", 60),
		})
	}
	return s, rules
}

func TestALargeServerCanBeCopied(t *testing.T) {
	from, rules := crowded(home)
	data, err := policyfile.Write(policy(t, home, rules), from, nil)
	check(t, err)
	to := target(t, away)
	to.Server, rules = crowded(away)
	wantRules(t, string(data), to, rules)
}

func TestTheLimitOnRulesIsTheStores(t *testing.T) {
	var b strings.Builder
	b.WriteString(head + "assignments:\n")
	for i := range 10_000 - 2 {
		fmt.Fprintf(&b, "- {member: %d, rank: 3}\n", i+1)
	}
	file, err := policyfile.Read([]byte(b.String()), target(t, home))
	check(t, err)
	s := store(open(t, dbtest.SQLite(t)), catalog(t))
	_, err = s.Preview(t.Context(), replace(file.Rules))
	check(t, err)

	wantError(t, b.String()+"log_channel: staff\n", target(t, home), "Line 10004: A server can have 10000 rules")
	if _, err = s.Preview(t.Context(), replace(append(file.Rules, permissions.LogChannel{Channel: 1}))); err == nil {
		t.Error("the store takes more rules than Read")
	}
}

// FuzzRead checks that what Read accepts, the store accepts, and Write can say again.
func FuzzRead(f *testing.F) {
	f.Add(fixture(f, "export.yaml"))
	f.Add(fixture(f, "typed.yaml"))
	f.Add(head + "channels: &a []\noverrides: *a\n")
	to := target(f, home)
	s := store(open(f, dbtest.SQLite(f)), to.Catalog)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := policyfile.Read([]byte(text), to)
		if err != nil {
			if _, ok := errors.AsType[*permissions.Refusal](err); !ok || file.Rules != nil {
				t.Fatalf("Read returned %d rules and a %T", len(file.Rules), err)
			}
			return
		}
		outcome, err := s.Preview(t.Context(), replace(file.Rules))
		check(t, err)
		data, err := policyfile.Write(outcome.After, to.Server, nil)
		check(t, err)
		wantRules(t, string(data), to, file.Rules)
	})
}
