package policyfile_test

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// head is four lines long, so that what follows it is on line 5.
const head = "format: rankgate\nversion: 1\nend: true\nranks: [{rank: 0, name: Member}, {rank: 3, name: Moderator}]\n"

func TestSpellingMakesNoDifference(t *testing.T) {
	export := fixture(t, "export.yaml")
	wide, err := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\uFEFF"+export)))
	check(t, err)
	for name, text := range map[string]string{
		"export":           export,
		"typed":            fixture(t, "typed.yaml"),
		"byte-order mark":  "\uFEFF" + export,
		"CRLF":             strings.ReplaceAll(export, "\n", "\r\n"),
		"UTF-16":           string(wide),
		"trailing marker":  export + "---\n",
		"no-break spaces":  strings.ReplaceAll(export, " ", "\u00a0"),
		"code fence":       "\n```yaml\r\n" + export + "```\n",
		"tight code fence": "```\n" + strings.TrimSpace(export) + "```",
	} {
		t.Run(name, func(t *testing.T) { wantRules(t, text, target(t, home), sample(home)) })
	}
}

func TestMistakesNameTheirLineAndCause(t *testing.T) {
	for _, test := range []struct{ line5, want string }{
		{`overides: []`, `Unknown key "overides". Did you mean "overrides"?`},
		{`RANKS: []`, `"ranks" appears twice`},
		{`server: Gopher Den`, `not a Discord ID`},
		{`assignments: {role: Mods}`, `Expected a list`},
		{`assignments: [Mods]`, `Expected keys with values`},
		{`assignments: [{role: Mods, rnak: 3}]`, `Did you mean "rank"?`},
		{`assignments: [{role: Mods}]`, `needs "rank"`},
		{`assignments: [{role: [Mods], rank: 3}]`, `a single value for "role"`},
		{`assignments: [{role: Mods, member: 5, rank: 3}]`, `either "role" or "member"`},
		{`assignments: [{role: Mods, rank: 11}]`, `no rank 11`},
		{`assignments: [{role: Mods, rank: Modreator}]`, `Did you mean "moderator"?`},
		{`assignments: [{role: Mods, rank: 4}]`, `Rank 4 is assigned but not defined`},
		{`assignments: [{role: Mods, rank: 3}, {role: 900000000000000011, rank: 0}]`, `same thing as the one on line 5`},
		{`assignments: [{role: Mods, rank: 3, expires: 2031-01-01}]`, `Only a member's rank can expire`},
		{`assignments: [{role: Mdos, rank: 3}]`, `no role named "Mdos". Did you mean "Mods"?`},
		{`assignments: [{role: 123, rank: 3}]`, `no role with the ID 123`},
		{`assignments: [{role: 900000000000000021, rank: 3}]`, `ID of a channel, not of a role`},
		{`assignments: [{member: 900000000000000011, rank: 3}]`, `ID of a role, not of a member`},
		{`assignments: [{member: 9e17, rank: 3}]`, `not a Discord ID`},
		{`assignments: [{member: 5, rank: 3, expires: 01/02/2031}]`, `not a time`},
		{`assignments: [{member: 5, rank: 3, expires: 0001-01-01}]`, `not a time`},
		{`requirements: [{command: bna, rank: 3}]`, `Did you mean "ban"?`},
		{`requirements: [{command: "*", rank: 3}]`, `for overrides only`},
		{`requirements: [{command: owner, rank: 3}]`, `no effect`},
		{`requirements: [{command: whoami, rank: 3}]`, `no effect`},
		{"requirements: [{command: ban, rank: 0, channel: #general\n }]", `"channel" has no value`},
		{`requirements: [{command: ban, rank: 0, channel: staff, category: General}]`, `not both`},
		{`requirements: [{command: ban, rank: 0, category: staff}]`, `no category named "staff"`},
		{`overrides: [{role: Mods, command: ban, effect: block}]`, `allow or deny`},
		{`overrides: [{role: Mods, command: ban, effect: allow, below: 3}]`, `Only a deny`},
		{`overrides: [{role: Mods, command: ban, effect: deny, reason: !loud spam}]`, `Tags`},
		{`overrides: [{role: Mods, command: ban, effect: deny, reason: ` + strings.Repeat("x", 501) + `}]`, `500 characters`},
		{`overrides: [{role: @everyone, command: ban, effect: deny}]`, `double quotes`},
		{`channels: [{channel: staff, read: 3, write: 0}]`, `at least the read rank`},
		{`channels: [{channel: 900000000000000020, read: 3, write: 3}]`, `is a category`},
		{`participants: [{channel: staff, role: Mods}]`, `this channel has none`},
		{`log_channel: *staff`, `unknown anchor`},
		{"log_channel: \x1bstaff", `control characters`},
		{`log_channel: #staff`, `has no value`},
		{"---\nranks: []", `second document`},
	} {
		t.Run(test.want, func(t *testing.T) {
			if got := wantError(t, head+test.line5, target(t, home), "Line 5: ", test.want); strings.Contains(got, "\n") {
				t.Errorf("one mistake gave several errors:\n%s", got)
			}
		})
	}
}

func TestRanksAreCheckedTogether(t *testing.T) {
	text := "format: rankgate\nversion: 1\nranks:\n- {rank: 1, name: Mod}\n- {rank: 2, name: mod}\n- {rank: 3, name: none}\nend: true\n"
	wantError(t, text, target(t, home), "Line 3: Rank 0", "Line 5: Ranks 1 and 2", "Line 6: A rank cannot be named")
}

func TestProblemsAreCapped(t *testing.T) {
	text := head + "requirements:\n" + strings.Repeat("- {command: bna, rank: 3}\n", 500)
	if got := wantError(t, text, target(t, home), "Line 6: ", "Line 15: ", "more problems"); strings.Count(got, "\n") != 10 {
		t.Errorf("want ten problems and a last line, got:\n%s", got)
	}
}

func TestOtherFilesAreRefused(t *testing.T) {
	var laughs strings.Builder
	laughs.WriteString(head + "full_names:\n- &a0 [x, x]\n")
	for i := range 60 {
		fmt.Fprintf(&laughs, "- &a%d [*a%d, *a%d]\n", i+1, i, i)
	}
	for name, test := range map[string]struct{ text, want string }{
		"empty":           {"", "empty"},
		"comments":        {"# nothing\n---\n", "empty"},
		"prose":           {"hello", "not a rankgate export"},
		"settings":        {"version: 1\ndiscord: {token: x}\nend: true\n", "not a rankgate export"},
		"picture":         {"\x89PNG\r\n\x1a\n\x00", "not UTF-8"},
		"newer":           {"format: rankgate\nversion: 3\nnovelty: 1\n", "Line 2: The file has format version 3"},
		"no version":      {"format: rankgate\nend: true\n", "needs a version"},
		"no ranks":        {"format: rankgate\nversion: 1\nend: true\n", "Rank 0"},
		"too large":       {head + strings.Repeat("#", policyfile.MaxSize), "larger than 2 MiB"},
		"deep":            {head + "overrides: " + strings.Repeat("[", 1<<16), "too deeply"},
		"wide":            {head + "overrides: [" + strings.Repeat("a,", 1<<19) + "]", "too many items"},
		"fenced":          {"```yaml\n" + head + "rnaks: []\n```", "Line 6: Unknown key"},
		"alias explosion": {laughs.String() + "overrides: *a60\n", "Line 6"},
		"alias":           {head + "channels: &a []\noverrides: *a\n", "Line 6: Aliases"},
	} {
		t.Run(name, func(t *testing.T) { wantError(t, test.text, target(t, home), test.want) })
	}
}

func TestAFileCutAnywhereIsRefused(t *testing.T) {
	whole, to := strings.TrimSpace(fixture(t, "export.yaml")), target(t, home)
	for size := range len(whole) {
		wantError(t, whole[:size], to)
	}
}

func TestAnotherServerIsMatchedByName(t *testing.T) {
	export := fixture(t, "export.yaml")
	t.Run("matched", func(t *testing.T) {
		notes := wantRules(t, export, target(t, away), sample(away))
		wantText(t, notes, "another server", `The role "Mods" was matched by name to 800000000000000011.`, `The category "General"`)
	})
	t.Run("everyone by ID", func(t *testing.T) {
		wantRules(t, strings.Replace(export, `"@everyone"`, home.String(), 1), target(t, away), sample(away))
	})
	t.Run("role named like everyone", func(t *testing.T) {
		wantError(t, strings.Replace(export, "Mods <900000000000000011>", `"@everyone <5>"`, 1), target(t, away), "Line 14: ")
	})
	t.Run("missing", func(t *testing.T) {
		to := target(t, away)
		to.Server.Channels = slices.Delete(to.Server.Channels, 1, 2)
		wantError(t, export, to, `Line 25: This server has no channel named "general", only a category`)
	})
	t.Run("two here", func(t *testing.T) {
		to := target(t, away)
		to.Server.Roles = append(to.Server.Roles, guilds.Role{ID: 5, Name: "Mods"})
		wantError(t, export, to, `Line 14: More than one role is named "Mods"`)
	})
	t.Run("two there", func(t *testing.T) {
		twins := strings.Replace(export, `role: "@everyone"`, "role: Mods <5>", 1)
		wantError(t, twins, target(t, away), "Line 25: This and line 14 have different IDs")
	})
	t.Run("without Discord", func(t *testing.T) {
		to := target(t, away)
		to.Server = nil
		wantError(t, export, to, "Line 14: ", "Discord cannot be asked")
	})
}

func TestWithoutDiscordOnlyTheServersOwnIDsPass(t *testing.T) {
	to := target(t, home)
	to.Server = nil
	wantText(t, wantRules(t, fixture(t, "export.yaml"), to, sample(home)), "unchecked")
	wantError(t, fixture(t, "typed.yaml"), to, "cannot be found by name", "not marked as this server's")
}

func TestWhatIsGoneStaysOnlyUnchanged(t *testing.T) {
	export := fixture(t, "export.yaml")
	to := policyfile.Target{Policy: policy(t, home, sample(home)), Server: &guilds.Guild{ID: home}, Catalog: &permissions.Catalog{}, Now: now}
	wantRules(t, export, to, sample(home))
	wantError(t, strings.Replace(export, "moderation, rank: 3", "moderation, rank: 2", 1), to, "Line 21: There is no command")
}

func TestAScopeByNameIsNotMistakenForServerWide(t *testing.T) {
	to := target(t, home)
	to.Policy = policy(t, home, sample(home))
	file, err := policyfile.Read([]byte(head+"requirements: [{command: moderation, channel: staff, rank: 3}]"), to)
	check(t, err)
	if want := (permissions.Requirement{Pattern: "moderation", Scope: home + staff, Rank: 3}); file.Rules[2] != want {
		t.Errorf("got %+v, want %+v", file.Rules[2], want)
	}
}

func TestTheIDDecidesOverTheName(t *testing.T) {
	renamed := strings.Replace(fixture(t, "export.yaml"), "Mods <", "Admins <", 1)
	wantText(t, wantRules(t, renamed, target(t, home), sample(home)), `Line 14 calls the role 900000000000000011 "Admins"`)
}

func TestExpiredRulesAreLeftOutWithANote(t *testing.T) {
	to := target(t, home)
	to.Now = later
	lasting := slices.DeleteFunc(sample(home), func(r permissions.Rule) bool { return !r.Expiry().IsZero() })
	wantText(t, wantRules(t, fixture(t, "export.yaml"), to, lasting), "line 16 expired on 2031-01-31 18:00:00 UTC", "line 27")
}
