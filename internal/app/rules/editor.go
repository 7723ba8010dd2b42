// Package rules holds the use cases that read and change a server's rules. Editor
// previews, confirms, applies and undoes every edit. Inspector explains decisions,
// and runs the doctor.
package rules

import (
	"context"
	"errors"
	"log/slog"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

// Editor makes the edits of every front end. Suspensions and subscriptions, though
// stored as rules, have use cases of their own.
type Editor struct {
	gate     *app.Gate
	policies app.Policies
	pending  storage.PendingEdits
	servers  *guilds.Cache
	discord  *rest.Client
	channels *channels.Syncer
	heavy    *app.HeavyWork
	logger   *slog.Logger
}

// NewEditor returns the bot's editor.
func NewEditor(
	gate *app.Gate, policies app.Policies, pending storage.PendingEdits, servers *guilds.Cache,
	discord *rest.Client, channels *channels.Syncer, heavy *app.HeavyWork, logger *slog.Logger,
) *Editor {
	return &Editor{gate, policies, pending, servers, discord, channels, heavy, logger}
}

// Status is what became of an edit.
type Status int

// The statuses.
const (
	Unchanged Status = iota // the rules say that already
	Saved
	Previewed // nothing was saved; Confirm would save it
	Outdated  // as Previewed, after a Confirm for a preview that no longer holds
)

// Confirmation identifies a preview, so that Confirm saves only what was shown.
type Confirmation string

// Result is what an edit did, or would do.
type Result struct {
	Status Status
	permissions.Outcome
	Effect analysis.Effect
	// Access is who then reads and writes, if the edit is of one channel's rule.
	Access *analysis.ChannelAccess
	// Irreversible says that the actor would be refused the edit's undo.
	Irreversible bool

	Confirmation Confirmation // of a preview
	Discord      SyncReport   // of a saved edit
}

// Waits reports whether the edit has yet to be confirmed.
func (r Result) Waits() bool { return r.Status == Previewed || r.Status == Outdated }

// Submit applies an edit, or previews it if it has to wait for Confirm.
func (e *Editor) Submit(ctx context.Context, actor app.Actor, edit Edit, via Via) (Result, error) {
	return e.run(ctx, actor, edit, func(preview Result) bool { return !needsConfirm(edit, via, preview) })
}

// Preview returns what Apply would do now, or why it would refuse.
func (e *Editor) Preview(ctx context.Context, actor app.Actor, edit Edit) (Result, error) {
	return e.run(ctx, actor, edit, func(Result) bool { return false })
}

// Apply makes an edit without waiting for Confirm.
func (e *Editor) Apply(ctx context.Context, actor app.Actor, edit Edit) (Result, error) {
	return e.run(ctx, actor, edit, func(Result) bool { return true })
}

// Confirm makes an edit if it still does what its preview showed. Otherwise it
// previews it again.
func (e *Editor) Confirm(ctx context.Context, actor app.Actor, edit Edit, confirmation Confirmation) (Result, error) {
	result, err := e.run(ctx, actor, edit, func(preview Result) bool { return preview.Confirmation == confirmation })
	if result.Status == Previewed && confirmation != "" {
		result.Status = Outdated
	}
	return result, err
}

// run reviews an edit, and saves it if goAhead says so.
func (e *Editor) run(ctx context.Context, actor app.Actor, edit Edit, goAhead func(preview Result) bool) (Result, error) {
	for _, part := range append([]Edit{edit}, edit.others...) {
		if err := e.require(actor, part.command, part.channel); err != nil {
			return Result{}, err
		}
	}
	r, err := e.reviewAndSave(ctx, actor, edit, goAhead)
	if err != nil {
		return Result{}, err
	}
	if r.Status == Saved {
		e.sync(ctx, r)
	}
	return r.Result, nil
}

// maxTries bounds how often an edit is reviewed again because another came first.
const maxTries = 10

var errOvertaken = errors.New("the rules changed after the edit was reviewed")

// reviewAndSave saves just what was reviewed, which is checked under the server's lock.
// The review itself asks Discord, so it cannot hold that lock.
func (e *Editor) reviewAndSave(ctx context.Context, actor app.Actor, edit Edit, goAhead func(preview Result) bool) (*review, error) {
	ctx, done, err := e.heavy.Start(ctx, actor, edit.size)
	if err != nil {
		return nil, err
	}
	defer done()

	server := app.NewServer(actor.Server, e.discord)
	for range maxTries {
		r := &review{Editor: e, actor: actor, server: server}
		if err := r.run(ctx, edit); err != nil || r.Status == Unchanged || !goAhead(r.Result) {
			return r, err
		}
		request := e.storeEdit(actor, edit, server)
		request.Accept = func(o permissions.Outcome) error {
			if o.Before.Version() != r.Before.Version() || !slices.Equal(o.Changes, r.Changes) {
				return errOvertaken
			}
			return nil
		}
		if r.Outcome, err = e.policies.Apply(ctx, request); !errors.Is(err, errOvertaken) {
			r.Status = Saved
			return r, err
		}
	}
	return nil, app.Errorf("The rules keep changing, so nothing was saved. Please try again in a moment.")
}

// storeEdit returns an actor's edit as the store takes it.
func (e *Editor) storeEdit(actor app.Actor, edit Edit, server permissions.Server) permissions.Edit {
	return permissions.Edit{
		Guild: actor.Server.ID, Editor: actor.Member, Action: edit.action, Via: actor.Via, Server: server,
		Plan: func(d *permissions.Draft) error { return edit.plan(&draft{d, actor, e.gate}) },
	}
}
