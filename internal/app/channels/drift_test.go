package channels_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

const putBack = "permissions were put back"

// expose opens the secret channel as an admin or another bot might.
func (w staffed) expose() {
	w.T.Helper()
	w.Discord.DeleteOverwrite(w.General, w.Guild)
	w.Settle()
}

func (w staffed) logOutage() *standin.Injection {
	return w.Discord.Inject(standin.Fault{Path: "/channels/" + w.log.String() + "/messages", Status: http.StatusServiceUnavailable})
}

func TestWipedOverwritesArePutBackAtOnce(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Put(w.secret())
	w.Settle()
	w.Restart()
	w.Settle()

	held := w.Discord.Inject(standin.Fault{Method: "GET", Path: "/channels/*", Hold: true})
	for _, o := range w.Discord.Channel(w.General).Overwrites {
		w.Discord.DeleteOverwrite(w.General, o.ID)
	}
	held.Release()
	w.Settle()
	w.has(w.guest, 0)
	w.has(w.mod, view|send)
	if got := w.logged(putBack); got != 1 {
		t.Errorf("the log channel was told %d times, want once", got)
	}
}

func TestOnlyOthersChangesToNeededBitsAreReported(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Put(w.secret())
	w.mod.Run("lock", nil).Worked()
	w.Put(permissions.Participant{Channel: w.General, Subject: permissions.RoleSubject(w.guests)})
	w.mod.Run("unlock", nil).Worked()
	w.Settle()

	before := w.writes()
	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: w.guest.ID, Deny: standin.AddReactions})
	w.Settle()
	if w.logged(putBack) != 0 || w.writes() != before {
		t.Errorf("%d more writes, and the posts %+v", w.writes()-before, w.Discord.Messages(w.log))
	}
}

func TestAFightIsSlowedDownButNotGivenUp(t *testing.T) {
	t.Parallel()
	w := staff(t, "")
	w.Put(w.secret())
	w.Settle()
	for range 3 {
		w.expose()
		w.has(w.guest, 0)
	}
	for _, truce := range []time.Duration{time.Minute, 2 * time.Minute, 4 * time.Minute} {
		w.expose()
		w.Advance(truce - time.Second)
		w.Settle()
		w.has(w.guest, view|send)
		w.Advance(time.Second)
		w.Settle()
		w.has(w.guest, 0)
	}
	if w.logged(putBack) != 3 || w.logged("keeps happening") != 1 {
		t.Errorf("want three posts, the last of the fight, in %+v", w.Discord.Messages(w.log))
	}

	w.Advance(time.Hour)
	w.expose()
	w.has(w.guest, 0)
}

func TestPostsOutlastAnOutage(t *testing.T) {
	t.Parallel()
	for post, cause := range map[string]func(staffed){
		putBack:      staffed.expose,
		"timed lock": func(w staffed) { w.Advance(time.Hour) },
		stuck: func(w staffed) {
			w.Discord.Inject(standin.Fault{Path: overwritePath, Status: http.StatusBadRequest})
			w.expose()
		},
	} {
		t.Run(post, func(t *testing.T) {
			t.Parallel()
			w := staff(t, "")
			w.mod.Run("lock", bottest.Args{"duration": "1h"}).Worked()
			w.Settle()
			outage := w.logOutage()
			cause(w)
			w.Settle()
			outage.Release()
			for range 2 {
				w.Advance(time.Minute)
				w.Settle()
			}
			if got := w.logged(post); got != 1 || outage.Hits() == 0 {
				t.Errorf("posted %d times after %d failures, want once after some", got, outage.Hits())
			}
		})
	}
}
