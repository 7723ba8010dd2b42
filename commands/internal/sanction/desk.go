// Package sanction acts on members. Every action passes one guard and takes one
// path: it is recorded as a pending case, the member is told, Discord is asked,
// and the case is closed as done or failed. A job stored with the case finishes
// whatever a crash or a lost answer leaves open.
package sanction

import (
	"context"
	"sync"

	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const (
	jobCase  models.JobKind = "case"  // its target is a case's number
	jobUnban models.JobKind = "unban" // its target is a user
)

// Desk carries out sanctions. Its methods read their options from the scene,
// and return the reply for the caller to show.
type Desk struct {
	s *core.Services

	mu   sync.Mutex
	busy map[person]chan struct{} // closed on release
}

// person is a user in one server.
type person struct{ guild, user permissions.ID }

func about(c models.Case) person { return person{c.GuildID, c.UserID} }

// New returns the bot's one desk, and hooks it to the scheduler and the gateway.
func New(s *core.Services) *Desk {
	d := &Desk{s: s, busy: map[person]chan struct{}{}}
	s.Jobs.Handle(jobCase, d.followCase)
	s.Jobs.Handle(jobUnban, d.endBan)
	s.OnEvent = append(s.OnEvent, d.watchBans)
	return d
}

// hold waits until nothing else is being done to a person, so that a timer
// cannot lift the ban that a moderator is just making permanent. A lock in
// memory will do, since one process serves each server.
func (d *Desk) hold(ctx context.Context, p person) (release func(), err error) {
	for {
		d.mu.Lock()
		released, taken := d.busy[p]
		if !taken {
			released = make(chan struct{})
			d.busy[p] = released
		}
		d.mu.Unlock()
		if !taken {
			return func() {
				d.mu.Lock()
				defer d.mu.Unlock()
				delete(d.busy, p)
				close(released)
			}, nil
		}
		select {
		case <-released:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
