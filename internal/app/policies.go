package app

import (
	"context"

	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/permissions"
)

// The audit log's words for the bot's own tidying. What it removes cannot come back.
const (
	ActionExpiry  permissions.Action = "expiry"
	ActionDeleted permissions.Action = "deleted in Discord"
)

// Policies is the store of policies, which also has what follows an edit start at once.
type Policies struct {
	*permissions.Store
	scheduler *jobs.Scheduler
}

// NewPolicies returns a store that wakes a scheduler after each edit.
func NewPolicies(store *permissions.Store, scheduler *jobs.Scheduler) Policies {
	return Policies{store, scheduler}
}

// Apply is Store.Apply.
func (p Policies) Apply(ctx context.Context, edit permissions.Edit) (permissions.Outcome, error) {
	defer p.scheduler.Wake()
	return p.Store.Apply(ctx, edit)
}

// Tidy removes the rules that match, on the bot's own authority. The audit log
// names by, who may be nobody.
func (p Policies) Tidy(ctx context.Context, guild, by permissions.ID, action permissions.Action, match func(permissions.Rule) bool) error {
	_, err := p.Apply(ctx, permissions.Edit{
		Guild: guild, Editor: permissions.Member{ID: by, Standing: permissions.BotOwner}, Action: action,
		Plan: func(d *permissions.Draft) error {
			d.Remove(match)
			return nil
		},
	})
	return err
}
