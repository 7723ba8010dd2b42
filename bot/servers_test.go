package bot_test

import (
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const day = 24 * time.Hour

// row returns what is stored of a server. Its ID is zero if nothing is.
func (w *world) row(guild permissions.ID) (row models.Guild) {
	w.T.Helper()
	must(w.T, w.Parts.DB.Read(w.T.Context()).Where("id = ?", guild).Find(&row).Error)
	return row
}

// sweep passes time, and returns once the bot has looked for data to delete.
func (w *world) sweep(d time.Duration) {
	w.T.Helper()
	overdue := models.Guild{ID: 1 << 62, RemovedAt: 1} // the last to be found
	must(w.T, w.Parts.DB.Read(w.T.Context()).Create(&overdue).Error)
	w.Advance(d)
	w.Eventually("overdue data is deleted", func() bool { return w.row(overdue.ID).ID == 0 })
}

func TestAThreadCountsAsItsParent(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	games := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "games", Type: standin.Category})
	dice := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "dice", Parent: games})
	forum := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "forum", Parent: games, Type: standin.ForumChannel})
	w.Put(permissions.Requirement{Pattern: roll, Scope: games}, permissions.Requirement{Pattern: roll, Scope: dice, Rank: 4})
	ann := w.Join("ann")
	for _, spec := range []standin.Channel{{Name: "live"}, {Name: "never seen", Archived: true}, {Name: "private", Type: standin.PrivateThread}} {
		w.cannotRoll(ann.In(w.Discord.AddThread(dice, spec)), permissions.CodeRank).Says("in #dice")
		w.cannotRoll(ann.In(w.Discord.AddThread(w.General, spec)), permissions.CodeUnconfigured)
		ann.In(w.Discord.AddThread(forum, spec)).Run("roll", nil).Says("Rolled")
	}
}

func TestAMovedChannelFollowsItsCategory(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	games := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "games", Type: standin.Category})
	w.Put(permissions.Requirement{Pattern: roll, Scope: games})
	ann := w.Join("ann")
	w.cannotRoll(ann, permissions.CodeUnconfigured)
	w.Discord.MoveChannel(w.General, games)
	ann.Run("roll", nil).Says("Rolled")
	w.Discord.MoveChannel(w.General, 0)
	w.cannotRoll(ann, permissions.CodeUnconfigured)
}

func TestDeletedRolesAndChannelsTakeTheirRulesAlong(t *testing.T) {
	t.Parallel()
	for name, offline := range map[string]bool{"online": false, "offline": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := start(t, bottest.Options{})
			role, channel := w.Role("Gone", 0), w.Channel("gone")
			kept := permissions.Requirement{Pattern: roll, Rank: 2}
			w.Put(kept)
			want := w.Policy()
			w.Put(
				permissions.Assignment{Subject: permissions.RoleSubject(role), Rank: 3},
				permissions.Override{Subject: permissions.RoleSubject(role), Pattern: roll, Effect: permissions.Allow},
				permissions.Requirement{Pattern: roll, Scope: channel},
				permissions.ChannelRule{Channel: channel, Write: 1},
				permissions.Participant{Channel: channel, Subject: permissions.MemberSubject(w.Owner().ID)},
			)
			if offline {
				w.Stop()
			}
			w.Discord.DeleteRole(w.Guild, role)
			w.Discord.DeleteChannel(channel)
			if offline {
				w.Restart()
			}
			w.Eventually("their rules are gone, and no others", func() bool { return len(permissions.Diff(want, w.Policy())) == 0 })
			w.Owner().Run("config audit", nil).Says("deleted in Discord")
		})
	}
}

func TestOwnershipPassesAtOnce(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	former, heir := w.Owner(), w.Join("heir")
	die := former.Run("roll", nil).Says("Rolled")
	w.Discord.TransferOwnership(w.Guild, heir.ID)
	heir.Run("roll", nil).Says("Rolled")
	w.refused(permissions.CodeUnconfigured, func() bottest.Reply { return die.Click("again") })
}

func TestAnOutageDeletesNothing(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	ann := w.Ranked("ann", 2)
	w.Put(permissions.Requirement{Pattern: roll, Scope: w.General, Rank: 2})
	w.Discord.StartOutage(w.Guild)
	w.Settle()
	w.sweep(40 * day)
	w.Restart()
	w.sweep(40 * day)
	if row := w.row(w.Guild); row.ID == 0 || row.RemovedAt != 0 {
		t.Fatalf("the outage left %+v", row)
	}
	w.Discord.EndOutage(w.Guild)
	ann.Run("roll", nil).Says("Rolled")
}

func TestARemovedServersDataIsKeptFor30Days(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		t.Parallel()
		w := start(t, bottest.Options{Database: url})
		ann := w.Ranked("ann", 2)
		w.Put(permissions.Requirement{Pattern: roll, Rank: 2})
		marked := func() bool { return w.row(w.Guild).RemovedAt != 0 }
		w.Settle()

		w.Discord.RemoveBot(w.Guild)
		w.Eventually("the removal is noted", marked)
		w.sweep(29 * day)
		w.Discord.InviteBot(w.Guild)
		w.Eventually("the return is noted", func() bool { return !marked() })
		w.sweep(29 * day)
		ann.Run("roll", nil).Says("Rolled")

		w.Stop()
		w.Discord.RemoveBot(w.Guild)
		w.Restart()
		w.Eventually("a removal while offline is noted", marked)
		w.Stop()
		w.Discord.InviteBot(w.Guild)
		w.Clock.Advance(40 * day)
		w.Restart()
		w.sweep(time.Hour)
		ann.Run("roll", nil).Says("Rolled")

		w.Eventually("the return is noted", func() bool { return !marked() })
		w.Discord.RemoveBot(w.Guild)
		w.Eventually("the removal is noted", marked)
		w.Advance(30 * day)
		w.Eventually("the data is deleted", func() bool { return strings.Contains(w.Log(), `removed the bot" guild=`+w.Guild.String()) })
		w.Discord.InviteBot(w.Guild)
		w.cannotRoll(ann, permissions.CodeUnconfigured).Says("You have rank 0")
	})
}

func TestWhatHappensWhileAShardIsComparedHasTheLastWord(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	w.Settle()
	w.Stop()
	w.Discord.RemoveBot(w.Guild)
	joined := w.Discord.AddGuild(standin.Guild{}).ID
	// The bot asks whether it has left the first server, and the answer is slow.
	answer := w.Discord.Inject(standin.Fault{Path: "/guilds/" + w.Guild.String() + "/members/*", Hold: true, AfterApply: true, Times: 1})
	w.Restart()
	must(t, answer.Wait(t.Context()))

	w.Discord.InviteBot(w.Guild)
	w.Discord.RemoveBot(joined)
	later := w.Discord.AddGuild(standin.Guild{}).ID
	w.Eventually("the removal and the arrivals are noted", func() bool { return w.row(joined).RemovedAt != 0 && w.row(later).ServedBy != 0 })
	answer.Release()
	w.Settle()
	if back, left := w.row(w.Guild), w.row(joined); back.RemovedAt != 0 || left.RemovedAt == 0 {
		t.Errorf("the server that took the bot back is %+v, and the one that removed it %+v", back, left)
	}
}

func TestALockedServerHoldsUpNoOthersArrivalOrRemoval(t *testing.T) {
	t.Parallel()
	url := dbtest.Postgres(t)
	w := start(t, bottest.Options{Database: url})
	w.Settle()
	w.Eventually("the server is noted", func() bool { return w.row(w.Guild).ServedBy != 0 })
	w.Discord.RemoveBot(w.Guild)
	w.Eventually("its removal is noted", func() bool { return w.row(w.Guild).RemovedAt != 0 })

	conn, err := pgx.Connect(t.Context(), url)
	must(t, err)
	defer conn.Close(t.Context())
	lock, err := conn.Begin(t.Context())
	must(t, err)
	_, err = lock.Exec(t.Context(), "SELECT FROM guilds WHERE id = $1 FOR UPDATE", int64(w.Guild))
	must(t, err)

	w.Discord.InviteBot(w.Guild)
	other := w.Discord.AddGuild(standin.Guild{}).ID
	w.Eventually("another's arrival is noted", func() bool { return w.row(other).ServedBy != 0 })
	w.Discord.RemoveBot(other)
	w.Eventually("another's removal is noted", func() bool { return w.row(other).RemovedAt != 0 })

	must(t, lock.Rollback(t.Context()))
	w.Eventually("the first one's return is noted", func() bool { return w.row(w.Guild).RemovedAt == 0 })
}

func TestAServerThatTheBotWasNeverInKeepsItsData(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	const awaited = permissions.ID(5 << 40)
	w.BotOwner().Run("owner subscription", bottest.Args{"guild": awaited.String(), "active": true}).Says("not in that server")

	w.Restart()
	w.sweep(31 * day)
	if row := w.row(awaited); row.Version != 1 || row.RemovedAt != 0 {
		t.Fatalf("the server's row is %+v", row)
	}
}

func TestAServerWithoutRulesCostsNoLoadAtTheStart(t *testing.T) {
	t.Parallel()
	w := bottest.New(t, bottest.Options{})
	var last permissions.ID
	for range 50 {
		last = w.Discord.AddGuild(standin.Guild{}).ID
	}
	for range 2 {
		w.Restart()
		w.Settle()
		if w.Parts.DB.Read(t.Context()).Find(&models.Guild{ID: last}).RowsAffected != 1 {
			t.Fatal("the servers are not noted")
		}
		w.Stop()
		if loads := w.Parts.Policies.Stats().Loads; loads > 0 {
			t.Fatalf("%d policies were loaded", loads)
		}
	}
}
