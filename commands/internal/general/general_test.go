package general_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

type args = bottest.Args

// listed returns the commands on every page of a reply to /help, in order of path.
func listed(reply bottest.Reply) (paths []string) {
	for {
		for _, match := range regexp.MustCompile("(?m)^`/([^`]+)`").FindAllStringSubmatch(reply.Worked().Text(), -1) {
			paths = append(paths, match[1])
		}
		if _, more := reply.Control("Next"); !more {
			return slices.Sorted(slices.Values(paths))
		}
		reply = reply.Click("Next")
	}
}

func TestHelpListsOnlyWhatTheCallerCanRunHere(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	desk, ann := w.Channel("desk"), w.Ranked("ann", 2)
	w.Put(
		permissions.Requirement{Pattern: "moderation.kick", Scope: desk, Rank: 2},
		permissions.Requirement{Pattern: "moderation.ban", Rank: 3},
		permissions.Override{Subject: permissions.MemberSubject(ann.ID), Pattern: "general.report", Scope: desk, Effect: permissions.Deny},
	)
	for want, u := range map[string]bottest.User{
		"help ping report whoami": ann, "help kick ping whoami": ann.In(desk), "help ping whoami": ann.InDM(),
	} {
		if got := strings.Join(listed(u.Run("help", nil)), " "); got != want {
			t.Errorf("listed %q, want %q", got, want)
		}
		if got := strings.Join(slices.Sorted(slices.Values(u.Complete("help", "command", nil))), " "); strings.ReplaceAll(got, "/", "") != want {
			t.Errorf("suggested %q, want %q", got, want)
		}
	}
	if got := listed(w.Owner().Run("help", nil)); !slices.Contains(got, "config import") || slices.Contains(got, "owner status") {
		t.Errorf("the server's owner is offered %q", got)
	}
	w.BotOwner().Run("help", nil).Says("/owner status").Lacks("/ban")

	ann.In(desk).Run("help", args{"command": "/Kick"}).Says("`user` ·", "`reason` (optional)", "moderation.kick")
	ann.Run("help", args{"command": "ban"}).Denied(permissions.CodeRank)
	ann.Run("help", args{"command": "*pnig*"}).Says(`\*pnig\*`, "Did you mean")
	for _, forged := range []string{"", "/-7/config", "/99/*", "/0/gone"} {
		w.Reply(ann.Actor.Open(standin.Message{}).Forge(t.Context(), standin.Button, "general.help/page"+forged)).
			Lacks("`/config overview` ·", "Something went wrong")
	}
}

func TestHelpPagesThrough200Commands(t *testing.T) {
	t.Parallel()
	long := func(letter string, i int) string { return fmt.Sprintf("%s%03d", strings.Repeat(letter, 29), i) }
	var (
		modules []bot.Module
		want    []string
	)
	group := long("t", 0) + " " + long("g", 0)
	for i := range 200 {
		module, command := long("m", i), bot.Command{Path: fmt.Sprintf("t%d s%d", i/25, i), Description: strings.Repeat("d", 55)}
		if i < 25 {
			module, command = long("m", 0), bot.Command{Path: group + " " + long("s", i), Description: strings.Repeat("*", 100)}
		}
		command.Run = bot.RequiresCommandPermission(func(*bot.Context) error { return nil })
		modules, want = append(modules, bot.Module{Name: module, Commands: []bot.Command{command}}), append(want, command.Path)
	}
	w := bottest.Start(t, bottest.Options{Modules: modules})
	got := listed(w.Owner().Run("help", nil))
	if missing := slices.DeleteFunc(slices.Clone(want), func(path string) bool { return slices.Contains(got, path) }); len(missing) > 0 {
		t.Errorf("no page lists %q", missing)
	}
	if got := listed(w.Owner().Run("help", args{"command": group})); !slices.Equal(got, want[:25]) {
		t.Errorf("the group lists %q", got)
	}
	if got := w.Owner().Complete("help", "command", args{"command": "tttt"}); len(got) != 25 {
		t.Errorf("suggested %q", got)
	}
}

func TestWhoamiSaysWhatBlocksAMember(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	ann, bob := w.Ranked("ann", 2), w.Join("bob")
	w.Owner().Run("whoami", nil).Says("You own this server")
	w.BotOwner().Run("whoami", nil).Says("You own this bot", "Ranks belong to servers")

	w.Put(
		permissions.Override{Subject: permissions.MemberSubject(ann.ID), Pattern: permissions.Everything, Effect: permissions.Deny, Reason: "a private note"},
		permissions.ChannelRule{Channel: w.General, Write: 3},
	)
	ann.Run("whoami", nil).Says("rank 2 (Junior Moderator)", "ann's role has", "denied every command", "cannot run commands in this channel").Lacks("a private note")
	bob.Run("whoami", nil).Says("rank 0 (Member)").Lacks("ann's role", "denied")

	w.Owner().Run("suspend", args{"user": bob.ID, "reason": "**spam**", "duration": "1h"}).Worked()
	bob.Run("whoami", nil).Says("You are suspended", "case #1", `\*\*spam\*\*`, fmt.Sprint(w.Clock.Now().Add(time.Hour).Unix()))
	w.Advance(time.Hour)
	bob.Run("whoami", nil).Lacks("suspended")

	w.Config.Bot.RequireSubscription = true
	w.Restart()
	bob.Run("whoami", nil).Worked().Says("no running subscription")
}
