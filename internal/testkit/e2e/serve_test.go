//go:build unix

package e2e

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/bwmarrin/discordgo"
	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestFirstStart(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	bot := w.start().logs("https://discord.com/oauth2/authorize?client_id=" + w.Discord.Bot().String())
	w.Join("ann").Run("ping", nil).Says("Pong!")
	bot.stop()

	if diff := cmp.Diff([]string{"rankgate.db"}, w.files()); diff != "" {
		t.Errorf("the working folder (-want +got):\n%s", diff)
	}
	var registrations []string
	for _, r := range w.Discord.Requests() {
		if strings.Contains(r.Path, "/commands") {
			registrations = append(registrations, r.Method+" "+r.Path)
		}
	}
	if diff := cmp.Diff([]string{"PUT /applications/" + w.Discord.Bot().String() + "/commands"}, registrations); diff != "" {
		t.Errorf("requests about commands (-want +got):\n%s", diff)
	}
	if got := w.Discord.Identifies(); len(got) != 1 || got[0].Intents != standin.IntentGuilds|standin.IntentGuildModeration {
		t.Errorf("got the Identifies %+v, want one, for Guilds and Guild Moderation", got)
	}
}

func TestSetUpByClickingAndRestart(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		t.Parallel()
		w := newWorld(t, database)
		mods := w.Role("Mods", 0)
		mod := w.Join("mod", mods)
		// kick has the member kick a newcomer, and checks the outcome in Discord.
		kick := func(refusal permissions.Code) {
			t.Helper()
			target := w.Join("spammer").ID
			reply := mod.Run("kick", args{"user": target})
			if _, stays := w.Discord.Member(w.Guild, target); stays != (refusal != "") {
				t.Fatalf("the target is still a member: %t, after:\n%s", stays, reply)
			}
			if refusal == "" {
				reply.Worked()
			} else {
				reply.Denied(refusal)
			}
		}
		bot := w.start()
		restart := func() {
			t.Helper()
			bot.stop()
			bot = w.start()
		}

		kick(permissions.CodeUnconfigured)
		overview := w.Owner().Run("config overview", nil)
		overview.Click("Commands").Select("Choose a module", "moderation").Select("Choose a command", "/kick").
			Select("Set the rank it needs", "3").Says("Saved")
		kick(permissions.CodeRank)
		panel := overview.Click("Roles").Select("Choose a rank to add or remove roles", "3 · Moderator").Pick("Add roles", mods).Says("Saved")
		kick("")

		panel = panel.Select("Remove roles", mods.String()).Says("Saved")
		kick(permissions.CodeRank)
		restart()
		kick(permissions.CodeRank)

		panel = panel.Pick("Add roles", mods).Says("Saved") // on a panel that the earlier process drew
		restart()
		kick("")
		panel.Select("Remove roles", mods.String()).Says("Saved")
		kick(permissions.CodeRank)
	})
}

func TestRankZeroGetsOnlyTheGeneralCommands(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		t.Parallel()
		w := newWorld(t, database)
		member := w.Join("ann").Unchecked()
		w.start()

		var passed []string
		for _, command := range w.Discord.Commands(0) {
			for _, path := range paths(command.Name, command.Options) {
				var reply bottest.Reply
				switch command.Type {
				case int(discordgo.UserApplicationCommand):
					reply = member.OnUser(path, w.Owner().ID)
				case int(discordgo.MessageApplicationCommand):
					reply = member.OnMessage(path, w.Discord.Post(w.General, standin.Post{Author: w.Owner().ID, Content: "Hello"}))
				default:
					reply = member.Run(path, nil)
				}
				switch {
				case command.Name == "owner":
					reply.Denied(permissions.CodeOwnerOnly)
				case reply.Footer() != "denied: unconfigured":
					passed = append(passed, path)
				}
			}
		}
		slices.Sort(passed)
		if diff := cmp.Diff([]string{"Report message", "help", "ping", "report", "whoami"}, passed); diff != "" {
			t.Errorf("commands that got through (-want +got):\n%s", diff)
		}

		panels := panelsWithControls(w)
		db, _ := w.open()
		edits := func() (n int64) {
			must(t, db.Read(t.Context()).Table("audit_entries").Count(&n).Error)
			return n
		}
		before, tried := edits(), map[string]bool{}
		for _, panel := range panels {
			for _, id := range customIDs(t, panel) {
				if tried[id] {
					continue
				}
				tried[id] = true
				control, _ := panel.Control(id)
				var reply *standin.Reply
				if panel.Modal != nil {
					reply = get(member.Actor.Open(standin.Message{}).ForgeSubmit(t.Context(), id, nil))(t)
				} else {
					reply = get(member.Actor.Open(panel.Message).Forge(t.Context(), control.Type, id))(t)
				}
				if footer := reply.Footer(); footer != "denied: unconfigured" && footer != "denied: owner-only" {
					t.Errorf("the control %s got through:\n%s", id, reply)
				}
			}
		}
		if made := edits() - before; made != 0 {
			t.Errorf("%d refused controls made %d edits", len(tried), made)
		}
	})
}

// paths lists what can be typed of a command.
func paths(path string, options []standin.CommandOption) (all []string) {
	for _, option := range options {
		if option.Type == standin.SubcommandOption || option.Type == standin.GroupOption {
			all = append(all, paths(path+" "+option.Name, option.Options)...)
		}
	}
	if all == nil {
		return []string{path}
	}
	return all
}

func customIDs(t *testing.T, r bottest.Reply) (ids []string) {
	t.Helper()
	if r.Modal != nil {
		return []string{r.Modal.CustomID}
	}
	for _, control := range r.Controls() {
		ids = append(ids, control.CustomID)
	}
	if ids == nil {
		t.Fatalf("there is no control in:\n%s", r)
	}
	return ids
}

// panelsWithControls has the owners open each screen, form and confirmation.
func panelsWithControls(w *world) []bottest.Reply {
	w.T.Helper()
	owner, mods, staff, bob := w.Owner(), w.Role("Mods", standin.KickMembers), w.Channel("staff"), w.Join("bob").ID
	overview := owner.Run("config overview", nil)
	export := owner.Run("config export", nil)
	rank := overview.Click("Ranks").Select("Choose a rank to rename or delete", "3 · Moderator")
	member := owner.Run("config members", args{"user": bob, "rank": 2, "duration": "1d"})
	override := owner.Run("config overrides", args{"subject": bob, "command": "kick", "effect": "allow"})
	form := override.Click("Add").Pick("Who", bob).Select("What", "/kick")
	rule := owner.Run("config channels", args{"channel": staff, "read": 3})
	panels := []bottest.Reply{
		overview, export, rank, member, override, rule, overview.Click("Quick setup"),
		rank.Click("Rename or describe"), rank.Click("Delete"), member.Click("Temporary rank"),
		form, form.Click("Allow"), form.Click("Deny"),
		rule.Click("Confirm").Pick("Add participants", bob),
		owner.Run("config roles", args{"role": mods, "rank": 3}), owner.Run("config roles", args{"rank": 3}),
		owner.Run("config commands", args{"command": "kick", "rank": 3}),
		owner.Run("config settings", args{"log_channel": staff}),
		owner.Run("config import", args{"file": export.Files[0]}),
		owner.Run("modprofile", args{"name": "Night shift"}),
		w.BotOwner().Run("owner leave", args{"guild": w.Guild.String()}),
	}
	for _, screen := range []string{"Ranks", "Roles", "Commands", "Members", "Overrides", "Channels", "Settings", "Audit", "Doctor"} {
		panels = append(panels, overview.Click(screen))
	}
	return panels
}

func TestSIGTERMFinishesARunningCommand(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	target := w.Join("spammer").ID
	bot := w.start()
	slow := w.Discord.Inject(standin.Fault{Method: http.MethodDelete, Path: "/guilds/*/members/*", Hold: true})
	pending := get(w.Owner().Actor.Start(t.Context(), "kick", args{"user": target}))(t)
	must(t, slow.Wait(t.Context()))

	bot.signal(syscall.SIGTERM)
	w.Eventually("the bot has left the gateway", func() bool { return len(w.Discord.Connected()) == 0 })
	slow.Release()
	w.Reply(pending.Wait(t.Context())).Worked().Says("Case #1")
	bot.exits(0)
	if _, stays := w.Discord.Member(w.Guild, target); stays {
		t.Error("the kick did not reach Discord")
	}
}

func TestSIGTERMWhileStarting(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	hang := w.Discord.Inject(standin.Fault{Hold: true})
	defer hang.Release()
	bot := w.launch()
	must(t, hang.Wait(t.Context()))
	bot.stop()
}

func TestTokenResetWhileRunning(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	bot := w.start()
	w.Discord.CloseConnections(4004)
	bot.exits(1).logs("the token was rejected by Discord")
}

func TestDebugLogIsJSONWithoutSecrets(t *testing.T) {
	t.Parallel()
	w := newWorld(t, dbtest.Postgres(t))
	w.write("config.yaml", "log: {level: debug, format: json}\n")
	bot := w.start()
	w.Join("ann").Run("config audit", nil).Denied(permissions.CodeUnconfigured)
	w.Discord.Inject(standin.Fault{Path: "/interactions/*/*/callback", Status: http.StatusNotFound, Code: 10062, Times: 1})
	get(w.Owner().Actor.Start(t.Context(), "ping", nil))(t)
	bot.logs(`"code":"unconfigured"`, `"msg":"allowed"`, "a reply did not reach Discord").stop()

	for line := range strings.Lines(bot.output()) {
		if !json.Valid([]byte(line)) || strings.Contains(line, "interaction-") {
			t.Errorf("this line is not JSON, or holds an interaction's token: %s", line)
		}
	}
}
