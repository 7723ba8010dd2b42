package channel_test

import (
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }

type (
	ID   = permissions.ID
	args = bottest.Args
)

const (
	view    = standin.ViewChannel
	writing = standin.SendMessages | standin.SendMessagesInThreads | standin.CreatePublicThreads | standin.CreatePrivateThreads
)

// world is a server whose Mods may run the channel commands. The bot holds only
// what those commands declare, and members have their permissions from a role,
// so that @everyone lends it none.
type world struct {
	*bottest.World
	members, mods, log ID
	mod, ann           bottest.User
}

func start(t *testing.T, database string) world {
	t.Helper()
	w := world{World: bottest.Start(t, bottest.Options{Database: database})}
	var needs standin.Permissions
	for _, command := range w.Parts.Catalog.Commands("channel") {
		needs |= standin.Permissions(w.Parts.Usage[command.Name].Needs)
	}
	w.Discord.SetRolePermissions(w.Guild, w.Guild, 0)
	w.Discord.SetRolePermissions(w.Guild, w.Discord.Guild(w.Guild).BotRole, needs)
	w.members, w.mods = w.Role("Members", standin.EveryonePermissions), w.Role("Mods", standin.EveryonePermissions)
	w.log = w.Discord.AddChannel(w.Guild, standin.Channel{Name: "log", Overwrites: []standin.Overwrite{{ID: w.Discord.Bot(), Allow: standin.EmbedLinks}}})
	w.mod, w.ann = w.Join("mod", w.mods), w.Join("ann", w.members)
	w.Put(permissions.Assignment{Subject: permissions.RoleSubject(w.mods), Rank: 3},
		permissions.Requirement{Pattern: "channel", Rank: 3}, permissions.LogChannel{Channel: w.log})
	return w
}

// has checks exactly which of viewing and writing a user has in #general.
func (w world) has(u bottest.User, want standin.Permissions) {
	w.T.Helper()
	if got := w.Discord.Permissions(u.ID, w.General) & (view | writing); got != want {
		w.T.Fatalf("user %d has %#x, want %#x, under %+v", u.ID, got, want, w.Discord.Channel(w.General).Overwrites)
	}
}

func (w world) awaitNoOverwrites() {
	w.T.Helper()
	w.Eventually("#general has no overwrites", func() bool { return len(w.Discord.Channel(w.General).Overwrites) == 0 })
}

// mention is how the log channel names a channel that @everyone cannot read.
func mention(channel ID) string { return "<#" + channel.String() + ">" }

func (w world) awaitLogged(text string) {
	w.T.Helper()
	w.Eventually("the log channel says "+text, func() bool {
		return slices.ContainsFunc(w.Discord.Messages(w.log), func(m standin.Message) bool { return strings.Contains(m.Text(), text) })
	})
}

func TestAMemberWithoutRankChangesNothing(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	for command, options := range map[string]args{
		"purge": {"count": 1}, "slowmode": {"interval": "5"}, "lock": nil, "unlock": nil,
		"channel suspend": {"user": w.mod.ID, "reason": "no"}, "channel unsuspend": {"user": w.mod.ID},
	} {
		w.ann.Run(command, options).Denied(permissions.CodeRank)
	}
	if entries := w.Discord.AuditLog(w.Guild); len(entries) != 0 {
		t.Errorf("Discord was asked for %+v", entries)
	}
}

func TestSlowmode(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	for _, step := range []struct {
		typed, says string
		seconds     int
	}{
		{"30", "wait 30 seconds", 30}, {"OFF", "Slowmode is off", 0}, {"1h 30m", "1 hour 30 minutes", 5400}, {"0", "is off", 0},
		{"21600", "6 hours", 21600}, {"0s", "is off", 0}, {"5m", "5 minutes", 300}, {"0m", "is off", 0}, {"0 Seconds", "is off", 0},
		{"010", "10 seconds", 10}, {"0 pears", "unit of time is unknown", 10},
		{"21601", "to 6 hours", 10}, {"1 day", "to 6 hours", 10}, {"99999999999999999999", "to 6 hours", 10},
		{"-5", "negative", 10}, {"soon", "not a duration", 10}, {" ", "not a duration", 10},
		{"1M", "minutes or months", 10}, {"Forever", "needs a length", 10}, {"never", "`off` ends it", 10}, {"none", "is off", 0},
	} {
		w.mod.Run("slowmode", args{"interval": step.typed}).Says(step.says)
		if got := w.Discord.Channel(w.General).Slowmode; got != step.seconds {
			t.Errorf("after %q slowmode is %d, want %d", step.typed, got, step.seconds)
		}
	}
}

func TestSlowmodeByKindOfChannel(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	news := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "news", Type: standin.AnnouncementChannel})
	w.mod.In(news).Run("slowmode", args{"interval": "5"}).Says("no slowmode in announcement channels")

	for _, place := range []ID{
		w.Discord.AddThread(w.General, standin.Channel{Name: "aside"}),
		w.Discord.AddThread(news, standin.Channel{Name: "comments"}),
		w.Discord.AddChannel(w.Guild, standin.Channel{Name: "voice", Type: standin.VoiceChannel}),
	} {
		w.mod.In(place).Run("slowmode", args{"interval": "5"}).Says("Slowmode is on")
		if got := w.Discord.Channel(place); got.Slowmode != 5 || w.Discord.Channel(w.General).Slowmode != 0 {
			t.Errorf("slowmode went astray from %+v", got)
		}
	}

	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: w.Discord.Bot(), Deny: standin.ManageChannels})
	w.mod.Run("slowmode", args{"interval": "5"}).Says("lacks **Manage Channels**")
}

func TestASuspensionMutesUntilItEnds(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		w := start(t, url)
		thread := w.Discord.AddThread(w.General, standin.Channel{Name: "aside"})
		w.mod.In(thread).Run("channel suspend", args{"user": w.ann.ID, "reason": "flooding", "duration": "1h"}).
			Says("suspended in #general").Lacks("not in step", "Administrator")
		w.has(w.ann, view)
		w.ann.Run("ping", nil).Denied(permissions.CodeSuspended)
		w.ann.In(w.log).Run("ping", nil).Worked()

		w.Stop()
		w.Clock.Advance(time.Hour)
		w.Restart()
		w.awaitNoOverwrites()
	})
}

func TestASuspensionBeatsALockAndOutlastsIt(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.mod.Run("lock", nil).Worked()
	w.Owner().Run("channel suspend", args{"user": w.mod.ID, "reason": "cool off"}).Worked()
	w.has(w.mod, view)
	w.Owner().Run("unlock", nil).Worked()
	w.has(w.mod, view)
	w.has(w.ann, view|writing)
	w.Owner().Run("channel unsuspend", args{"user": w.mod.ID}).Worked()
	w.has(w.mod, view|writing)
	w.awaitNoOverwrites()
}

func TestASuspensionPassesTheGuardAndSaysWhatIsLeft(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.mod.Run("channel suspend", args{"user": w.Join("peer", w.mods).ID, "reason": "no"}).Denied(permissions.CodeTarget)
	w.awaitNoOverwrites()

	w.Discord.Inject(standin.Fault{Path: "/channels/*/permissions/*", Status: http.StatusForbidden, Code: 60003})
	w.mod.Run("channel suspend", args{"user": w.ann.ID, "reason": "flooding"}).Says("1 change left", "two-factor")
}

func TestASuspensionThatCouldNotMuteIsRefusedBeforeAnyoneIsTold(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	for cure, o := range map[string]standin.Overwrite{
		"lacks **Manage Roles**":         {ID: w.Discord.Bot(), Deny: standin.ManageRoles},
		"also sets **Mention Everyone**": {ID: w.ann.ID, Deny: standin.MentionEveryone},
	} {
		w.Discord.SetOverwrite(w.General, o)
		w.mod.Run("channel suspend", args{"user": w.ann.ID, "reason": "flooding"}).Says("Nobody was suspended", cure)
		w.Discord.DeleteOverwrite(w.General, o.ID)
	}
	if len(w.Discord.DMs(w.ann.ID))+len(permissions.Rules[permissions.Suspension](w.Policy())) != 0 {
		t.Error("the member was told, or suspended")
	}
}

func TestASuspensionSaysThatAnAdministratorCanGoOnWriting(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	boss := w.Join("boss", w.Role("Bosses", standin.Administrator))
	w.Owner().Run("channel suspend", args{"user": boss.ID, "reason": "flooding"}).Says("They have Discord's Administrator permission, so they can go on writing")
}
