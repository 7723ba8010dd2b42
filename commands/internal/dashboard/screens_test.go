package dashboard_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// offered returns the labels in a menu, which may be missing.
func offered(r bottest.Reply, placeholder string) (labels []string) {
	menu, _ := r.Control(placeholder)
	for _, option := range menu.Options {
		labels = append(labels, option.Label)
	}
	return labels
}

func TestTheOverviewShowsTheLadder(t *testing.T) {
	w := staff(t)
	w.owner.Run("config overrides", args{"subject": w.mod.ID, "command": "ban", "effect": "deny", "reason": "private"})
	w.admin.Run("config overview", nil).Says(
		"**6 · Head Administrator**: Heads\n↳ no further commands", "**5 · Administrator**: Admins\n↳ /config",
		"**2 · Junior Moderator**: nobody has this rank\n↳ /timeout, /warn, /purge", "**0 · Member**: everyone\n↳ /help",
		"**Exceptions:** 1\n- "+phrase.User(w.mod.ID)+" is denied /ban", "**Doctor:** ✅ 0 problems",
	).Lacks("Senior", "private")

	w.owner.Run("config commands", args{"command": "config overview", "rank": 3})
	w.mod.Run("config overview", nil).Says("**Exceptions:** 1").Lacks("is denied", "Doctor:")
}

func TestTheOverviewStaysWholeInALargeServer(t *testing.T) {
	t.Parallel()
	var rules []permissions.Rule
	games := bot.Module{Name: "games"}
	for i := range 200 {
		path := fmt.Sprintf("game%d level-with-a-long-name%d", i/5, i)
		games.Commands = append(games.Commands, bot.Command{Path: path, Description: "Play", Run: bot.RequiresCommandPermission(func(*bot.Context) error { return nil })})
		rules = append(rules, permissions.Requirement{Pattern: permissions.Pattern("games." + strings.ReplaceAll(path, " ", ".")), Rank: permissions.Rank(i % 11)})
	}
	w := bottest.Start(t, bottest.Options{Modules: []bot.Module{games}})
	for rank := range permissions.MaxRank + 1 {
		rules = append(rules, permissions.RankName{Rank: rank, Name: fmt.Sprint(strings.Repeat("n", 90), rank)})
	}
	for i := range 245 {
		role := permissions.RoleSubject(w.Role(fmt.Sprint("A role with quite a long name ", i), 0))
		rules = append(rules, permissions.Assignment{Subject: role, Rank: permissions.Rank(i%10 + 1)}, permissions.Override{Subject: role, Pattern: "games", Effect: permissions.Deny})
	}
	w.Put(rules...)

	overview := w.Owner().Run("config overview", nil).Says("**10 · ", "**0 · ", " more\n↳ /game", "**Exceptions:** 245", "**Doctor:**")
	overview.Click("Commands").Select("Choose a module", "games").Says("200 commands · needs rank 0 to 10", "**Rank 0", "**Where:**")
}

func TestACommandsScreenAsksWhereFirst(t *testing.T) {
	w := staff(t)
	screen := w.owner.Run("config overview", nil).Select("Change who can run a command", "/ban")
	order := phrase.Each(screen.Controls(), func(c standin.Component) string { return c.Placeholder })
	if !slices.Equal(order[:2], []string{"Only in one channel or category", "Set the rank it needs"}) {
		t.Errorf("the controls are %q", order)
	}
	preview := screen.Pick("Only in one channel or category", w.General).Select("Set the rank it needs", "0 · Member").Says("EVERYONE gains /ban in #general")
	w.ann.Run("ban", args{"user": w.mod.ID}).Denied(permissions.CodeRank)
	preview.Click("Confirm").Says("Saved")

	w.owner.Run("config commands", nil).Says("**moderation** · 15 commands · needs rank 2 to 3 (3 for /ban, /kick, /modprofile, /suspend and 2 more; 2 for the rest)")
}

func TestAMembersScreenShowsHowTheyStandAndLendsARank(t *testing.T) {
	w := staff(t)
	w.owner.Run("config overrides", args{"subject": w.mods, "command": "ban", "effect": "deny"})
	w.owner.Run("channel suspend", args{"user": w.mod.ID, "reason": "spam"})
	screen := w.owner.Run("config members", args{"user": w.mod.ID}).Says("**rank 3 (Moderator)**, through Mods", "Mods is denied /ban", "is suspended in #general")

	screen.Select("Or give them a rank for a while", "4 · Senior Moderator").Select("For how long", "3 days").Says("**rank 4 (Senior Moderator)** of their own until")
	w.Advance(72 * time.Hour)
	w.owner.Run("config members", args{"user": w.mod.ID}).Says("**rank 3 (Moderator)**")

	fault := w.Discord.Inject(standin.Fault{Path: "/guilds/*/members/*", Status: http.StatusForbidden})
	defer fault.Release()
	w.owner.Run("config members", args{"user": w.head.ID}).Says("Discord did not say which roles")
}

func TestARefusedFormKeepsWhatWasTyped(t *testing.T) {
	w := staff(t)
	w.admin.Run("config members", args{"user": w.ann.ID}).Click("Temporary rank").Submit(fields{"rank": "2", "duration": "soon"}).
		Click("Edit what you typed").Submit(fields{"duration": "1h"}).Says("Saved", "rank 2")

	w.admin.Run("config ranks", nil).Click("Create").Submit(fields{"number": "9", "name": "Elder", "description": "Two\nlines"}).Denied(permissions.CodeAuthority)
	w.owner.Run("config ranks", nil).Click("Create").Submit(fields{"number": "3", "name": "Elder", "description": "Two\nlines"}).Says("already is").
		Click("Edit what you typed").Submit(fields{"number": "9"}).Says("Saved")
	if got, _ := w.Policy().RankName(9); got.Name != "Elder" || got.Description != "Two\nlines" {
		t.Errorf("the rank is %+v", got)
	}

	w.owner.Run("config overrides", nil).Click("Add").Pick("Who", w.mod.ID).Select("What", "/ban").Click("Deny").Submit(fields{"duration": "1M", "reason": "too quick"}).
		Click("Edit what you typed").Submit(fields{"duration": ""}).Says("is denied /ban", "too quick")
}

func TestMenusLeaveOutWhatCanOnlyBeRefused(t *testing.T) {
	w := staff(t)
	w.owner.Run("config overrides", args{"subject": w.admin.ID, "command": "ban", "effect": "deny"})
	w.owner.Run("config overrides", args{"subject": w.ann.ID, "command": "warn", "effect": "allow"})
	for name, test := range map[string]struct{ got, want []string }{
		"a role's rank":     {offered(w.admin.Run("config roles", args{"role": w.Role("New", 0)}), "Set its rank"), []string{"1 · Trusted", "2 · Junior Moderator"}},
		"a senior's rank":   {offered(w.admin.Run("config roles", args{"role": w.heads}).Says("below your own rank"), "Set its rank"), nil},
		"a senior member":   {offered(w.admin.Run("config members", args{"user": w.head.ID}), "Set their permanent rank"), nil},
		"a denied command":  {offered(w.admin.Run("config commands", args{"command": "ban"}), "Set the rank it needs"), nil},
		"their own deny":    {offered(w.admin.Run("config overrides", nil), "Remove overrides"), []string{"ann"}},
		"a channel's ranks": {offered(w.admin.Run("config channels", args{"channel": w.General}), "Rank needed to read")[5:], []string{"5 · Administrator"}},
		"what to override":  {offered(w.admin.Run("config overrides", nil).Click("Add"), "What")[:1], []string{"/kick"}},
		"suggestions":       {w.owner.Complete("config commands", "command", nil)[:2], []string{"/ban", "/kick"}},
	} {
		if !slices.Equal(test.got, test.want) {
			t.Errorf("%s: offered %q, want %q", name, test.got, test.want)
		}
	}
}

func TestThoseWhoHaveLeftAreNamedToo(t *testing.T) {
	w := staff(t)
	gone := w.Discord.AddUser("gone_away")
	w.owner.Run("config members", args{"user": gone, "rank": 2})
	w.owner.Run("config members", nil).Select("Or open a line above", "gone_away").Says("not in the server")
	w.owner.Run("config audit", args{"user": gone}).Says(`(gone\_away) has rank 2`).Lacks("quick setup")
	if export := string(w.owner.Run("config export", nil).Files[0].Data); !strings.Contains(export, "member: gone_away <"+gone.String()+">") {
		t.Errorf("the export does not name them:\n%s", export)
	}
}

func TestAFindingsButtonLeadsToItsCure(t *testing.T) {
	w := staff(t)
	w.owner.Run("config commands", args{"command": "ban", "rank": 0})
	w.owner.Run("config overrides", args{"subject": w.Guild, "command": "kick", "effect": "allow"})
	doctor := w.owner.Run("config doctor", nil).Says("**1 ·** ⚠️ Everyone can run /ban", "**2 ·** ⚠️ Everyone can run /kick")
	doctor.Click("1 · Open its rule").Select("Set the rank it needs", "3 · Moderator")
	doctor.Click("2 · Open its rule").Select("Remove overrides", "@everyone")
	w.owner.Run("config doctor", nil).Says("0 problems").Click("2 · Choose a log channel").Says("There is no log channel")
}

func TestDiscordsOwnCommandPermissionsAreNamed(t *testing.T) {
	w := staff(t)
	type permission = standin.CommandPermission
	desk, boss := w.Channel("desk"), w.Join("boss", w.Role("Bosses", standin.Administrator), w.mods)
	explain := func(u bottest.User, command string, channel permissions.ID) bottest.Reply {
		return w.owner.Run("access explain", args{"user": u.ID, "command": command, "channel": channel})
	}
	w.Discord.SetCommandPermissions(w.Guild, "ban", permission{ID: w.Guild}, permission{ID: w.admins, Allow: true})
	explain(w.mod, "ban", w.General).Says("Why they cannot", "but Discord does not", "Integrations")
	explain(w.admin, "ban", w.General).Lacks("Integrations")
	explain(boss, "ban", w.General).Lacks("Integrations")
	w.owner.Run("config doctor", nil).Says("Discord itself blocks /ban for Mods (rank 3) and Heads (rank 6)", "Integrations")

	w.Discord.SetCommandPermissions(w.Guild, "ban", permission{ID: desk, Allow: true})
	w.Discord.SetCommandPermissions(w.Guild, "", permission{ID: desk}, permission{ID: w.head.ID})
	explain(w.mod, "cases view", desk).Says("hides the command in that channel")
	explain(w.mod, "ban", desk).Lacks("Integrations")
	explain(w.head, "ban", w.General).Says("hides the command from them")
	w.owner.Run("config doctor", nil).Says(phrase.User(w.head.ID), "in #desk")

	w.Discord.Inject(standin.Fault{Path: "/applications/*/guilds/*/commands/permissions", Status: http.StatusForbidden})
	explain(w.head, "ban", w.General).Says("Why they can\n")
	w.owner.Run("config doctor", nil).Says("0 problems")
}
