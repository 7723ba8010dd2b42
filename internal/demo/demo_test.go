package demo

import (
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestIgnoresSettingsAndLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	must(t, os.WriteFile("config.yaml", []byte("not: [valid"), 0o600))
	for name, value := range map[string]string{"TMPDIR": dir, "TMP": dir, "DATABASE_URL": "other.db", "RANKGATE_BOT_REQUIRE_SUBSCRIPTION": "true"} {
		t.Setenv(name, value)
	}
	files := func() int {
		entries, err := os.ReadDir(dir)
		must(t, err)
		return len(entries) - 1
	}
	r := start(t)
	r.do("reset", struct{}{})
	if reply := r.run(r.viewer("member", "general"), "ping", nil); strings.Contains(fmt.Sprint(reply.Embeds), "denied") {
		t.Errorf("/ping gives %+v", reply.Embeds)
	}
	during := files()
	if r.stop(); during != 1 || files() != 0 {
		t.Errorf("it had %d folders, and left %d", during, files())
	}
}

func TestEphemeralRepliesAndTheirFilesAreTheCallers(t *testing.T) {
	r := start(t)
	owner := r.viewer("owner", "general")
	export := r.run(owner, "config export", nil)
	if !export.Ephemeral || export.Command != "/config export" || export.Caller != owner.User || len(export.Files) != 1 {
		t.Fatalf("the reply is %+v", export)
	}
	for _, who := range []viewer{owner, r.viewer("admin", "general"), r.viewer("owner", "help"), r.viewer("owner", "")} {
		sees := slices.ContainsFunc(r.view(who).Messages, func(m message) bool { return m.ID == export.ID })
		path := fmt.Sprintf("/api/file?user=%s&channel=%s&message=%s&file=%s", who.User, who.Channel, export.ID, export.Files[0].ID)
		_, header, body := r.send(r.request(http.MethodGet, path, nil))
		downloads := strings.HasPrefix(header.Get("Content-Disposition"), "attachment") && len(body) == export.Files[0].Size
		if want := who == owner; sees != want || downloads != want {
			t.Errorf("%+v sees it: %t; downloads it: %t", who, sees, downloads)
		}
	}
}

func TestADeferredReplyIsAwaitedAndThenShown(t *testing.T) {
	r := start(t)
	w, owner := r.world.Load(), r.viewer("owner", "general")
	until := r.watch(owner)
	slow := w.discord.Inject(standin.Fault{Method: http.MethodPatch, Path: "/channels/*", Hold: true})
	ended := make(chan error, 1)
	go func() {
		_, err := w.run(t.Context(), typed{viewer: owner, Command: "slowmode", Options: map[string]string{"interval": "1h"}})
		ended <- err
	}()
	until(func(v view) bool { return slices.Equal(v.Awaited, []string{"/slowmode"}) })
	slow.Release()
	until(func(v view) bool { return len(v.Awaited) == 0 && v.Messages[len(v.Messages)-1].Command == "/slowmode" })
	must(t, <-ended)

	if got := r.try("say", remark{r.viewer("spammer", "general"), "more"}).Problem; !strings.Contains(got, "slowmode") {
		t.Errorf("writing again gives %q", got)
	}
}

func TestShowsWhoSeesAndWritesWhere(t *testing.T) {
	r := start(t)
	owner := r.viewer("owner", "help")
	r.run(owner, "lock", nil)
	channels := r.view(owner).Channels
	for _, c := range []struct {
		user, channel string
		want          access
	}{
		{"member", "general", canWrite}, {"member", "staff", noAccess}, {"moderator", "staff", canWrite},
		{"member", "help", canRead}, {"member", "first-steps", canRead}, {"admin", "help", canWrite},
	} {
		who := r.viewer(c.user, c.channel)
		shown := channels[slices.IndexFunc(channels, func(c channel) bool { return c.ID == who.Channel })].Access[who.User]
		reads, writes := len(r.view(who).Messages) > 0, r.try("say", remark{who, "hello"}).Problem == ""
		if shown != c.want || reads != (c.want != noAccess) || writes != (c.want == canWrite) {
			t.Errorf("%+v: shown as %s; reads: %t; writes: %t", c, shown, reads, writes)
		}
	}
}

func TestABannedPersonaIsToldAndCanReturn(t *testing.T) {
	r := start(t)
	owner, log, moderator := r.viewer("owner", "general"), r.viewer("owner", "mod-log"), r.viewer("moderator", "staff")
	r.run(owner, "config settings", map[string]string{"log_channel": log.Channel.String()})
	r.run(owner, "ban", map[string]string{"user": moderator.User.String(), "reason": "A fine reason"})
	for _, who := range []viewer{log, r.viewer("moderator", "")} {
		r.watch(who)(func(v view) bool { return strings.Contains(v.text(), "A fine reason") })
	}
	until := r.watch(moderator)
	is := func(want presence) func(view) bool {
		return func(v view) bool {
			return slices.ContainsFunc(v.People, func(p person) bool { return p.ID == moderator.User && p.Presence == want })
		}
	}
	until(is(banned))
	r.do("rejoin", returning{moderator.User})
	until(is(present))
	r.do("say", remark{moderator, "Back, with the role that opens this channel"})
}

func TestTheBotCanBeInvitedAgain(t *testing.T) {
	r := start(t)
	w := r.world.Load()
	w.discord.RemoveBot(w.guild)
	r.do("rejoin", returning{w.discord.Bot()})
	if reply := r.run(r.viewer("owner", "staff"), "ping", nil); !strings.HasPrefix(reply.Content, "Pong!") {
		t.Errorf("the last message is %+v", reply)
	}
}

func TestTheGuideTicksOnlyWhatHappenedUntilAReset(t *testing.T) {
	r := start(t)
	owner, moderator := r.viewer("owner", "general"), r.viewer("moderator", "general")
	r.run(owner, "access explain", map[string]string{"user": moderator.User.String(), "command": "no such command"})
	panel := r.run(owner, "config overview", nil)
	r.do("use", use{viewer: owner, Message: panel.ID, Control: "Quick setup"})
	r.run(moderator, "access explain", map[string]string{"user": moderator.User.String(), "command": "kick"})
	r.run(moderator, "kick", map[string]string{"user": r.id("troublemaker").String()})
	until := r.watch(owner)
	if done := until(func(view) bool { return true }).Done; len(done) != 1 || !done[stepRefusal] {
		t.Errorf("after an error, a preview and two refusals, it has ticked %v", done)
	}

	r.do("reset", struct{}{})
	if fresh := until(func(v view) bool { return v.Viewer != owner }); len(fresh.Done) > 0 || fresh.Viewer != r.viewer("moderator", "general") {
		t.Errorf("after a reset, %+v has ticked %v", fresh.Viewer, fresh.Done)
	}
}
