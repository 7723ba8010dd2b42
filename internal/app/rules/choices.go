package rules

import (
	"context"
	"errors"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// ErrNoChange is what Refusals has for an edit that the rules say already.
var ErrNoChange = errors.New("the rules say that already")

// Refusals returns for each of some edits why it could only be refused, or nil, so that
// a menu can leave such choices out. It asks Discord nothing, and takes members to have
// no roles: an edit that passes here may still be refused when it is made.
func (e *Editor) Refusals(ctx context.Context, actor app.Actor, edits []Edit) ([]error, error) {
	ctx, done, err := e.heavy.Start(ctx, actor, 0)
	if err != nil {
		return nil, err
	}
	defer done()

	refusals := make([]error, len(edits))
	for i, edit := range edits {
		refusals[i] = e.refusal(ctx, actor, edit)
	}
	return refusals, ctx.Err()
}

func (e *Editor) refusal(ctx context.Context, actor app.Actor, edit Edit) error {
	if err := e.require(actor, edit.command, edit.channel); err != nil {
		return err
	}
	r := &review{Editor: e, actor: actor}
	request := r.storeEdit(actor, edit)
	request.Server = withoutRoles{app.NewServer(actor.Server, e.discord)}
	outcome, err := e.policies.PreviewOn(ctx, actor.Policy, request)
	if err != nil {
		return err
	}
	if len(outcome.Changes) == 0 {
		return ErrNoChange
	}
	if actor.Bypasses() {
		return nil
	}
	if _, err := r.checkStaffEdit(actor, outcome); err != nil {
		return err
	}
	return e.checkGateInScopes(actor, outcome.Entry)
}

// AssignToSomeRole stands, in Refusals, for giving a rank to a role that is yet to be picked.
func AssignToSomeRole(rank permissions.Rank) Edit {
	const someRole = 1
	return Assign(permissions.RoleSubject(someRole), Some(rank))
}

type withoutRoles struct{ permissions.Server }

func (withoutRoles) Roles(context.Context, permissions.ID) ([]permissions.ID, error) { return nil, nil }
