// Package sanction acts on members. Every action passes one guard and takes one
// path: it is recorded as a pending case, the member is told, Discord is asked,
// and the case is closed as done or failed. A job stored with the case finishes
// whatever a crash or a lost answer leaves open.
package sanction

import (
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/jobs/keylock"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// Desk carries out sanctions. Its methods read their options from the scene,
// and return the reply for the caller to show.
type Desk struct {
	s *core.Services

	// turns keeps a timer from lifting the ban that a moderator is just making permanent.
	turns keylock.Mutex[person]
}

// person is a user in one server.
type person struct{ guild, user permissions.ID }

func about(c models.Case) person { return person{c.GuildID, c.UserID} }

// New returns the bot's one desk, and hooks it to the scheduler and the gateway.
func New(s *core.Services) *Desk {
	d := &Desk{s: s}
	s.Jobs.Handle(storage.JobCase, d.followCase)
	s.Jobs.Handle(storage.JobUnban, d.endBan)
	s.OnEvent = append(s.OnEvent, d.watchBans, d.watchPermissions)
	return d
}
