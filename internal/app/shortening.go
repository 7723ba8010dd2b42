package app

import (
	"time"

	"github.com/rankgate/rankgate/permissions"
)

// CheckShortening refuses a sanction or lock that would end before the one in force, unless
// the actor may run the command that lifts it. A zero end is never.
func (g *Gate) CheckShortening(actor Actor, was, will time.Time, lift permissions.Pattern) error {
	sooner := !will.IsZero() && (was.IsZero() || will.Before(was))
	if !sooner {
		return nil
	}
	return g.Require(actor, lift)
}
