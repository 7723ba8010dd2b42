package policyfile_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/permissions"
)

func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }

// The IDs of a server's roles and channels are its own plus these.
const (
	mods, crew, elders    = 10, 11, 12
	lobby, general, staff = 19, 20, 21
)

const (
	home   permissions.ID = 900000000000000001
	away   permissions.ID = 800000000000000001
	member permissions.ID = 900000000000000099
)

var (
	now   = time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	later = time.Date(2031, 1, 31, 18, 0, 0, 0, time.UTC)
)

func server(id permissions.ID) *guilds.Guild {
	return &guilds.Guild{
		ID: id, Name: "Gopher Den",
		Roles: []guilds.Role{
			{ID: id + mods, Name: "Mods"},
			{ID: id + crew, Name: "Café crew ☕"},
			{ID: id + elders, Name: "People who have been here since the very first day of the server"},
			{ID: id, Name: "@everyone"},
		},
		Channels: []guilds.Channel{
			{ID: id + lobby, Name: "General", Type: discordgo.ChannelTypeGuildCategory},
			{ID: id + general, Name: "general"},
			{ID: id + staff, Name: "staff"},
		},
	}
}

// sample returns the rules of the files in testdata, for a server.
func sample(id permissions.ID) []permissions.Rule {
	role := func(offset permissions.ID) permissions.Subject { return permissions.RoleSubject(id + offset) }
	return []permissions.Rule{
		permissions.RankName{Rank: 0, Name: "Member", Description: "Everyone in the server"},
		permissions.RankName{Rank: 2, Name: "Helper"},
		permissions.RankName{Rank: 3, Name: "Moderator", Description: "Kicks, bans and locks"},
		permissions.Assignment{Subject: role(mods), Rank: 3},
		permissions.Assignment{Subject: role(crew), Rank: 2},
		permissions.Assignment{Subject: permissions.MemberSubject(member), Rank: 3, Expires: later},
		permissions.Requirement{Pattern: "channel.purge", Scope: id + lobby, Rank: 2},
		permissions.Requirement{Pattern: "moderation", Rank: 3},
		permissions.Override{Subject: role(0), Pattern: "*", Scope: id + general, Effect: permissions.Deny, Below: 2, Reason: "No bots: it's #general"},
		permissions.Override{Subject: role(elders), Pattern: "moderation.cases.view", Effect: permissions.Allow},
		permissions.Override{Subject: permissions.MemberSubject(member), Pattern: "moderation.ban", Effect: permissions.Deny, Expires: later},
		permissions.ChannelRule{Channel: id + staff, Read: 2, Write: 3},
		permissions.Participant{Channel: id + staff, Subject: role(crew)},
		permissions.LogChannel{Channel: id + staff},
	}
}

func catalog(tb testing.TB, more ...permissions.Command) *permissions.Catalog {
	tb.Helper()
	c := &permissions.Catalog{}
	for _, command := range append(more,
		permissions.Command{Name: "moderation.ban", Path: "ban"},
		permissions.Command{Name: "moderation.cases.view", Path: "cases view"},
		permissions.Command{Name: "channel.purge", Path: "purge"},
		permissions.Command{Name: "channel.channel.suspend", Path: "channel suspend"},
		permissions.Command{Name: "config.roles", Path: "config roles"},
		permissions.Command{Name: "general.whoami", Path: "whoami", Exempt: true},
		permissions.Command{Name: "owner.status", Path: "owner status", OwnerOnly: true},
	) {
		check(tb, c.Add(command))
	}
	return c
}

// target returns a server that has the default ranks and nothing else.
func target(tb testing.TB, id permissions.ID) policyfile.Target {
	tb.Helper()
	return policyfile.Target{Policy: policy(tb, id, permissions.DefaultRanks()), Server: server(id), Catalog: catalog(tb), Now: now}
}

func policy(tb testing.TB, id permissions.ID, rules []permissions.Rule) *permissions.Policy {
	tb.Helper()
	p, err := permissions.NewPolicy(id, rules...)
	check(tb, err)
	return p
}

func fixture(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile("testdata/" + name)
	check(tb, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// wantRules reads a file that must hold exactly the given rules, and returns its notes.
func wantRules(tb testing.TB, text string, t policyfile.Target, want []permissions.Rule) string {
	tb.Helper()
	file, err := policyfile.Read([]byte(text), t)
	check(tb, err)
	id := t.Policy.Guild()
	if changes := permissions.Diff(policy(tb, id, want), policy(tb, id, file.Rules)); len(changes) > 0 {
		tb.Fatalf("the rules differ: %+v", changes)
	}
	return strings.Join(file.Notes, "\n")
}

// wantError reads a file that must be refused with all of the phrases.
func wantError(tb testing.TB, text string, t policyfile.Target, phrases ...string) string {
	tb.Helper()
	file, err := policyfile.Read([]byte(text), t)
	if err == nil || file.Rules != nil {
		tb.Fatalf("Read returned %d rules and the error %v", len(file.Rules), err)
	}
	wantText(tb, err.Error(), phrases...)
	return err.Error()
}

func wantText(tb testing.TB, text string, phrases ...string) {
	tb.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			tb.Errorf("%q is missing from:\n%s", phrase, text)
		}
	}
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
