package owner_test

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

type args = bottest.Args

func TestMaintenanceSurvivesARestart(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	w.BotOwner().Run("owner maintenance", args{"enabled": true}).Says("Maintenance is on")
	w.Owner().Run("ping", nil).Denied(permissions.CodeMaintenance)
	w.Restart()
	w.Owner().Run("ping", nil).Denied(permissions.CodeMaintenance)
	w.BotOwner().Run("owner status", nil).Says("Maintenance is on", "serves 1 server")
	w.BotOwner().Run("owner maintenance", args{"enabled": false}).Says("Maintenance is off")
	w.Restart()
	w.Owner().Run("ping", nil).Says("Pong")
}

func TestSubscriptionsSurviveARestartAndExpire(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{Configure: func(c *config.Config) { c.Bot.RequireSubscription = true }})
	root, ann := w.BotOwner(), w.Join("ann")
	subscribe := func(active bool, duration string) bottest.Reply {
		a := args{"guild": "gophers", "active": active}
		if duration != "" {
			a["duration"] = duration
		}
		return root.Run("owner subscription", a)
	}
	subscribe(false, "1d").Says("needs `active` to be true")
	subscribe(true, "30").Says("That did not work")
	subscribe(true, "0s").Says("That did not work")
	subscribe(true, "**[a](b)**").Says("That did not work").Lacks("**[a](b)**")
	ann.Run("ping", nil).Denied(permissions.CodeSubscription)

	subscribe(true, "1d").Says("Gophers", "subscribed until")
	w.Restart()
	w.Advance(24*time.Hour - time.Second)
	ann.Run("ping", nil).Says("Pong")
	w.Advance(time.Second)
	ann.Run("ping", nil).Denied(permissions.CodeSubscription)
	root.Run("owner guilds", nil).Says("not subscribed")

	subscribe(true, "1h").Worked()
	subscribe(true, "").Lacks("until")
	w.Advance(time.Hour)
	ann.Run("ping", nil).Says("Pong")
	subscribe(false, "").Says("not subscribed")
	ann.Run("ping", nil).Denied(permissions.CodeSubscription)
}

func TestLeavingWaitsForConfirm(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	root := w.BotOwner()
	root.Run("owner leave", args{"guild": w.Guild}).Click("Cancel").Says("stays")
	question := root.Run("owner leave", args{"guild": "Gophers"}).Says("Gophers", "30 days")
	w.Reply(w.Owner().Actor.Open(question.Message).Click(t.Context(), "Confirm")).Denied(permissions.CodeOwnerOnly)
	w.Reply(question.Forge(t.Context(), standin.Button, "owner.leave/confirm/x")).Says("names no server")
	if w.Discord.Guild(w.Guild).BotRole == 0 {
		t.Fatal("the bot left without a Confirm")
	}
	w.Restart()
	question.Click("Confirm").Says("has left", "Gophers")
	if w.Discord.Guild(w.Guild).BotRole != 0 {
		t.Error("the bot is still in the server")
	}
	question.Click("Confirm").Says("is not in")
	root.Run("owner guilds", nil).Says("0 servers", "oauth2/authorize")
}

func TestServersAreListedInPagesAndFoundByName(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	for i := range 30 {
		w.Discord.AddGuild(standin.Guild{Name: fmt.Sprint("*twin* ", i/2)})
	}
	root := w.BotOwner()
	root.Run("owner guilds", nil).Says("31 servers", `\*twin\*`, "Page 1 of 4").Click("Next").Click("Next").Click("Next").Says("Page 4 of 4")
	root.Run("owner leave", args{"guild": "*twin* 1"}).Says("2 servers")
	root.Run("owner reload", args{"guild": "nowhere"}).Says("no server of that name")
	if got := root.Complete("owner leave", "guild", args{"guild": "goph"}); !slices.Equal(got, []string{"Gophers"}) {
		t.Errorf("suggested %q", got)
	}
}

func TestReloadReadsTheRulesAfresh(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	ann := w.Join("ann")
	for _, others := range []permissions.ID{0, 500} {
		var rules []permissions.Rule
		for member := range others {
			rules = append(rules, permissions.Assignment{Subject: permissions.MemberSubject(member + 1), Rank: 1})
		}
		for _, a := range []args{nil, {"guild": w.Guild}} {
			w.Put(append(rules, permissions.Requirement{Pattern: "general.ping", Rank: 1})...)
			w.Settle() // the edit's job reads the rules too
			ann.Run("ping", nil).Denied(permissions.CodeRank)
			if err := w.Parts.DB.Read(t.Context()).Exec("DELETE FROM rules WHERE kind = 'requirement'").Error; err != nil {
				t.Fatal(err)
			}
			w.BotOwner().Run("owner reload", a).Says("Reloaded")
			ann.Run("ping", nil).Says("Pong")
		}
	}
}

func TestSyncRegistersAgainOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	w.Discord.Inject(standin.Fault{Method: http.MethodPut, Path: "/applications/*/commands", Skip: 1, Status: http.StatusForbidden, Code: 50001})
	w.BotOwner().Run("owner sync", nil).Says("Commands registered")
	w.BotOwner().Run("owner sync", nil).Says("That did not work", "Register the commands")
}
