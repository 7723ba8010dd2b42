package jobs

import (
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

const (
	sharedWorkers = 32
	maxWorkers    = 1024
	// A task that has run for slowAfter is taken to be waiting, as for Discord.
	slowAfter = time.Second
)

// worker is one running task.
type worker struct{ guild snowflake.ID }

// workers decides whose task may start. Any server may use the sharedWorkers.
// For each that is slow another may start, up to maxWorkers, but only for a server
// with nothing running. So slow servers hold up no other, and yet a start with
// thousands of servers does not flood the database.
type workers struct {
	total    int
	perGuild map[snowflake.ID]int
	recent   map[*worker]bool // those that are not slow yet
}

func newWorkers() workers {
	return workers{perGuild: map[snowflake.ID]int{}, recent: map[*worker]bool{}}
}

// full reports whether no server's task may start.
func (ws *workers) full() bool { return len(ws.recent) >= sharedWorkers || ws.total >= maxWorkers }

// admits reports whether a server's task may start, given that ws is not full.
func (ws *workers) admits(guild snowflake.ID) bool {
	return ws.total < sharedWorkers || ws.perGuild[guild] == 0
}

func (ws *workers) add(w *worker) {
	ws.total++
	ws.perGuild[w.guild]++
	ws.recent[w] = true
}

func (ws *workers) markSlow(w *worker) { delete(ws.recent, w) }

func (ws *workers) remove(w *worker) {
	ws.total--
	if ws.perGuild[w.guild]--; ws.perGuild[w.guild] == 0 {
		delete(ws.perGuild, w.guild)
	}
	delete(ws.recent, w)
}
