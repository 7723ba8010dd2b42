package rules

import (
	"context"
	"errors"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// ErrNoChange is what Refusals has for an edit that the rules say already.
var ErrNoChange = errors.New("the rules say that already")

// Refusals returns for each of some edits why it could only be refused, or nil, so that
// a menu can leave such choices out. It does not work out who gets into which channel, so
// an edit that passes here may still be refused when it is made.
func (e *Editor) Refusals(ctx context.Context, actor app.Actor, edits []Edit) ([]error, error) {
	ctx, done, err := e.heavy.Start(ctx, actor, 0)
	if err != nil {
		return nil, err
	}
	defer done()

	server := lenientServer{app.NewServer(actor.Server, e.discord), time.Now().Add(time.Second)}
	refusals := make([]error, len(edits))
	for i, edit := range edits {
		refusals[i] = e.refusal(ctx, actor, edit, server)
	}
	return refusals, ctx.Err()
}

func (e *Editor) refusal(ctx context.Context, actor app.Actor, edit Edit, server permissions.Server) error {
	if err := e.require(actor, edit.command, edit.channel); err != nil {
		return err
	}
	outcome, err := e.policies.PreviewOn(ctx, actor.Policy, e.storeEdit(actor, edit, server))
	if err != nil {
		return err
	}
	if len(outcome.Changes) == 0 {
		return ErrNoChange
	}
	if actor.Bypasses() {
		return nil
	}
	if _, err := e.checkStaffEdit(actor, outcome); err != nil {
		return err
	}
	return e.checkGateInScopes(actor, outcome.Entry)
}

// Somebody stands, in Refusals, for a role or member who is yet to be picked.
const Somebody permissions.ID = 1

// lenientServer takes a member whose roles Discord does not give in time to have none.
type lenientServer struct {
	*app.Server
	deadline time.Time
}

func (s lenientServer) Roles(ctx context.Context, member permissions.ID) ([]permissions.ID, error) {
	if member == Somebody {
		return nil, nil
	}
	ctx, cancel := context.WithDeadline(ctx, s.deadline)
	defer cancel()
	roles, _ := s.Server.Roles(ctx, member)
	return roles, nil
}
