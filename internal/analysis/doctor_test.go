package analysis_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// finds checks that there is a finding for each of want, with all the parts that | separates.
func finds(t *testing.T, findings []wording.Finding, want ...string) {
	t.Helper()
	if !slices.EqualFunc(findings, want, func(f wording.Finding, parts string) bool {
		return !slices.ContainsFunc(strings.Split(parts, "|"), func(part string) bool { return !strings.Contains(f.Problem+" "+f.Cure, part) })
	}) {
		t.Errorf("found %+v\nwant %q", findings, want)
	}
}

func TestDoctorsFindings(t *testing.T) {
	s := newServer(t, size{roles: 8, categories: 1, channels: 2, modules: 2, commands: 4})
	sound := []rule{permissions.Requirement{Pattern: "m0.x1", Rank: 1}, permissions.Requirement{Pattern: "m1", Rank: 3}}
	for rank := range permissions.Rank(7) {
		sound = append(sound, permissions.Assignment{Subject: permissions.RoleSubject(role + id(rank)), Rank: rank + 1})
	}
	ann := permissions.MemberSubject(member)
	and := func(rules ...rule) []rule { return slices.Concat(sound, rules) }
	for name, c := range map[string]struct {
		rules []rule
		want  []string
	}{
		"sound":        {sound, nil},
		"unconfigured": {sound[1:], []string{"Nobody but the owner can run /x1: no rank is set|Quick setup"}},
		"out of reach": {and(permissions.Requirement{Pattern: "m1.x2", Rank: 9}), []string{"can run /x2: no holder|/config roles"}},
		"open by rank": {and(permissions.Requirement{Pattern: "m1.x3", Scope: channel}), []string{"Everyone can run /x3 in #c0.|Require rank 3"}},
		"open by override": {
			and(permissions.Override{Subject: everyone, Pattern: "m1.x2", Effect: permissions.Allow}),
			[]string{"Everyone can run /x2.|Remove the allow"},
		},
		"missing role":    {and(permissions.Assignment{Subject: permissions.RoleSubject(99), Rank: 1}), []string{"missing: deleted role 99"}},
		"missing channel": {and(permissions.Requirement{Pattern: "m1", Scope: 99, Rank: 1}), []string{"missing|deleted channel 99"}},
		"missing command": {and(permissions.Requirement{Pattern: "gone", Rank: 1}), []string{"no such command"}},
		"idle rank":       {and(permissions.Assignment{Subject: ann}), []string{"everyone has that rank"}},
		"always set aside": {
			and(permissions.Requirement{Pattern: "m1.x2", Rank: 4}, permissions.Requirement{Pattern: "m1.x3", Rank: 4}),
			[]string{"other rules always come first: the m1 module needs"},
		},
		"unheld rank": {sound[:len(sound)-1], []string{"No role or member holds rank 7"}},
		"covered for now": {and(
			permissions.Override{Subject: ann, Pattern: "m1", Effect: permissions.Deny},
			permissions.Override{Subject: ann, Pattern: "m1", Effect: permissions.Allow, Expires: now.Add(time.Hour)},
		), nil},
		"a limited deny in a restricted channel": {and(
			permissions.ChannelRule{Channel: channel, Write: 2},
			permissions.Override{Subject: everyone, Pattern: "m1", Scope: channel, Effect: permissions.Deny, Below: 5},
		), nil},
	} {
		p := s.policy(c.rules...)
		t.Run(name, func(t *testing.T) { finds(t, s.words(p, s.Examine(p)), c.want...) })
	}
}

func TestDoctorsFindingsAboutTheBot(t *testing.T) {
	s := newServer(t, small)
	s.guild.Bot = 7
	needs := map[permissions.Pattern]guilds.Permissions{"m1.x2": guilds.BanMembers}
	examine := func(log ...rule) []wording.Finding {
		p := s.policy(log...)
		return s.words(p, s.ExamineBot(p, needs))
	}
	log := permissions.LogChannel{Channel: channel}

	s.guild.BotRoles = []id{role + 1}
	finds(t, examine(log), "lacks Ban Members|/x2", "Move the bot's role above r0", "cannot write to the log channel, #c0|Embed Links")
	s.guild.BotRoles, s.guild.Roles[0].Permissions = []id{role}, guilds.BanMembers|analysis.LogNeeds
	finds(t, examine(log))
	finds(t, examine(), "no log channel|/config settings")
	finds(t, examine(permissions.LogChannel{Channel: 99}), "log channel is missing")
}

func TestQuickSetupFillsInOnlyWhatIsUnset(t *testing.T) {
	s := newServer(t, size{roles: 9, modules: 2, commands: 4})
	for i, allowed := range []guilds.Permissions{
		guilds.Administrator, guilds.BanMembers, guilds.KickMembers | guilds.ManageMessages, guilds.ModerateMembers,
		guilds.ManageMessages, guilds.ManageRoles, guilds.Administrator, guilds.Administrator, 0, guilds.Administrator,
	} {
		s.guild.Roles[i].Permissions = allowed // the last is @everyone
	}
	s.guild.Roles[6].Managed = true
	assign := func(i id, rank permissions.Rank) rule {
		return permissions.Assignment{Subject: permissions.RoleSubject(role + i), Rank: rank}
	}
	ranks := permissions.DefaultRanks()
	set := append(slices.Delete(slices.Clone(ranks), 3, 4), assign(7, 1), permissions.Requirement{Pattern: "m1", Rank: 6})
	p, err := permissions.NewPolicy(guild, set...)
	if err != nil {
		t.Fatal(err)
	}

	got := analysis.QuickSetup(p, s.Catalog, s.guild)
	want := []rule{assign(0, 5), ranks[3], assign(1, 3), assign(2, 3), assign(3, 2), assign(4, 2), permissions.Requirement{Pattern: "m0.x1", Rank: 1}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if again := analysis.QuickSetup(s.policy(append(set, got...)...), s.Catalog, s.guild); again != nil {
		t.Errorf("a second run adds %+v", again)
	}
}
