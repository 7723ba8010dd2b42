package postgres

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const closeTimeout = 2 * time.Second

// Connections lets a process wait until its connections have ended. The driver
// cancels an interrupted query in the background, and a process that exits in the
// middle of that can crash PgBouncer 1.18. The zero value is ready to use.
type Connections struct {
	mu    sync.Mutex
	ended []chan struct{}
}

// Add is for a configuration's AfterConnect.
func (c *Connections) Add(_ context.Context, conn *pgconn.PgConn) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.ended = append(slices.DeleteFunc(c.ended, isClosed), conn.CleanupDone())
	return nil
}

// Wait returns when all have ended, or after two seconds.
func (c *Connections) Wait() {
	c.mu.Lock()
	all := slices.Clone(c.ended)
	c.mu.Unlock()
	timeout := time.After(closeTimeout)
	for _, ended := range all {
		select {
		case <-ended:
		case <-timeout:
			return
		}
	}
}

func isClosed(signal chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}
