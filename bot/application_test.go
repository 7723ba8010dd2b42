package bot_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestAnEntryPointIsKept(t *testing.T) {
	t.Parallel()
	for name, atStart := range map[string]bool{"by the start": true, "by /owner sync": false} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := bottest.Start(t, bottest.Options{})
			w.Discord.AddEntryPoint("launch")
			want := w.Discord.Commands(0)
			if atStart {
				w.Restart()
			} else {
				w.BotOwner().Run("owner sync", nil).Worked()
			}
			if got := w.Discord.Commands(0); !reflect.DeepEqual(got, want) {
				t.Errorf("the commands are %+v, want %+v", got, want)
			}
		})
	}
}

func TestAServerWithoutTheBotIsGivenTheInviteLink(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	server := w.Discord.AddGuild(standin.Guild{CommandsOnly: true})
	channel, link := w.Discord.AddChannel(server.ID, standin.Channel{Name: "general"}), w.Parts.Operator.InviteLink()
	owner := w.As(server.Owner).In(channel)
	w.cannotRoll(owner, permissions.CodeUnavailable).Says("not the bot itself", link).Lacks("Try again")
	w.Discord.AddMember(server.ID, w.Discord.Owner())
	w.BotOwner().In(channel).Run("config audit", nil).Denied(permissions.CodeUnavailable).Says(link)

	w.Discord.InviteBot(server.ID)
	owner.Run("roll", nil).Says("Rolled")
}

func TestAServerThatHasNotArrivedIsNotGivenTheInviteLink(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	w.Discord.StartOutage(w.Guild)
	w.Restart()
	w.Settle()
	if !slices.Contains(w.Discord.Connected(), 0) || w.Parts.Guilds.Guild(w.Guild) != nil {
		t.Fatal("want a connection, without the server")
	}
	w.Discord.EndOutageSilently(w.Guild)
	w.cannotRoll(w.Owner(), permissions.CodeUnavailable).Says("Try again shortly").Lacks("oauth2")
}
