package e2e

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
)

// fillDisk lets a process write to no file, until mend is called.
func (p *process) fillDisk() (mend func()) {
	var before unix.Rlimit
	must(p.w.T, unix.Prlimit(p.cmd.Process.Pid, unix.RLIMIT_FSIZE, nil, &before))
	must(p.w.T, unix.Prlimit(p.cmd.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Max: before.Max}, nil))
	return func() { must(p.w.T, unix.Prlimit(p.cmd.Process.Pid, unix.RLIMIT_FSIZE, &before, nil)) }
}

func (w *world) posts(part string) (n int) {
	for _, message := range w.Discord.Messages(w.General) {
		n += strings.Count(message.Text(), part)
	}
	return n
}

func TestJobsPostOnceWhileNothingCanBeWrittenAndThenCatchUp(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, database string) {
		t.Parallel()
		w, bot := monitored(newWorld(t, database))
		ann, stage := w.Join("ann").ID, w.Channel("stage")
		db, _ := w.open()
		due := func() (n int64) {
			must(t, db.Read(t.Context()).Table("jobs").Where("due_at <= ?", models.At(time.Now())).Count(&n).Error)
			return n
		}
		w.Owner().Run("config settings", args{"log_channel": w.General}).Worked()
		w.Owner().Run("ban", args{"user": ann, "duration": "1h"}).Worked()
		w.Owner().In(stage).Run("lock", args{"duration": "1h"}).Worked()
		w.Eventually("the posts are out", func() bool { return w.posts("Rules changed") == 1 && w.posts("was banned") == 1 && due() == 0 })

		// Every kind of job falls due, and both posts are owed again, during an outage that holds them back.
		w.Discord.StartOutage(w.Guild)
		w.BotOwner().Run("ping", nil).Worked() // so the bot has heard of it
		tx, now := db.Read(t.Context()), models.At(time.Now())
		must(t, tx.Exec("UPDATE guilds SET announced = 0").Error)
		must(t, tx.Exec("UPDATE cases SET expires_at = ?", now).Error)
		must(t, tx.Exec("UPDATE locks SET ends_at = ?", now).Error)
		must(t, storage.Job{GuildID: w.Guild, Kind: storage.JobPolicy}.Schedule(tx))
		must(t, storage.Job{GuildID: w.Guild, Kind: storage.JobCase, TargetID: 1}.Schedule(tx))
		must(t, tx.Exec("UPDATE jobs SET due_at = ?", now).Error)
		var mend func()
		if strings.HasPrefix(database, "postgres://") {
			mend = dbtest.ReadOnly(t, database)
			w.fails("check").logs("cannot be written, as it is read-only")
		} else {
			mend = bot.fillDisk()
		}
		w.Discord.EndOutage(w.Guild)

		want := map[string]int{"Rules changed": 2, "was banned": 2, "did not end on time": 1}
		posted := func() bool {
			for part, n := range want {
				if w.posts(part) != n {
					return false
				}
			}
			return true
		}
		w.Eventually("each job has posted", posted)
		bot.logs("scheduled jobs wait until the database takes writes")
		lines, start := strings.Count(bot.output(), "\n"), time.Now()
		w.Eventually("the scheduler has looked three more times", func() bool {
			asked := time.Now()
			status, body := w.fetch("/readyz")
			refused := status == http.StatusServiceUnavailable && strings.Contains(body, "the database cannot be written")
			slow := time.Since(asked) >= time.Second // a write that takes so long passes as busy
			if !refused && !slow || !posted() {
				t.Fatalf("/readyz says %d %s, and the posts are right: %t", status, body, posted())
			}
			return refused && time.Since(start) > 3*time.Second
		})
		if more := strings.Count(bot.output(), "\n") - lines; more > 5 {
			t.Errorf("the log grew by %d lines", more)
		}

		mend()
		w.readiness(http.StatusOK, "ok")
		bot.logs("takes writes again")
		want["was unbanned"], want["The timed lock in"] = 1, 1
		w.Eventually("the jobs have caught up, and repeated no post", func() bool {
			var announced int
			_ = db.Read(t.Context()).Table("guilds").Select("announced").Scan(&announced) // its connection may have been ended
			return announced == 1 && posted()
		})
		w.Owner().Run("unban", args{"user": ann}).Says("not banned")
	})
}
