// Package rules holds the use cases that read and change a server's rules. Editor
// previews, confirms, applies and undoes every edit. Inspector explains decisions,
// and runs the doctor.
package rules

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Editor is the one way in which any front end changes rules.
type Editor struct {
	gate     *app.Gate
	policies app.Policies
	servers  *guilds.Cache
	discord  *rest.Client
	channels *channels.Syncer
	logger   *slog.Logger
}

// NewEditor returns the bot's editor.
func NewEditor(
	gate *app.Gate, policies app.Policies, servers *guilds.Cache, discord *rest.Client, channels *channels.Syncer, logger *slog.Logger,
) *Editor {
	return &Editor{gate, policies, servers, discord, channels, logger}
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
	Effect       analysis.Effect
	Confirmation Confirmation // of a preview
	Discord      SyncReport   // of a saved edit
}

// Submit applies an edit, or previews it if it is one that waits for Confirm.
func (e *Editor) Submit(ctx context.Context, actor app.Actor, edit Edit) (Result, error) {
	if edit.needsConfirm != nil {
		result, err := e.Preview(ctx, actor, edit)
		if err != nil || result.Status == Unchanged || edit.needsConfirm(result.Effect) {
			return result, err
		}
	}
	return e.Apply(ctx, actor, edit)
}

// Preview returns what Apply would do now, or why it would refuse.
func (e *Editor) Preview(ctx context.Context, actor app.Actor, edit Edit) (Result, error) {
	if err := e.gate.Require(actor, edit.command); err != nil {
		return Result{}, err
	}
	outcome, err := e.policies.Preview(ctx, e.storeEdit(actor, edit))
	if err != nil || len(outcome.Changes) == 0 {
		return Result{Outcome: outcome}, err
	}
	return Result{Status: Previewed, Outcome: outcome, Effect: e.effect(ctx, actor, outcome), Confirmation: confirmationOf(outcome)}, nil
}

// Apply makes an edit without waiting for Confirm.
func (e *Editor) Apply(ctx context.Context, actor app.Actor, edit Edit) (Result, error) {
	return e.apply(ctx, actor, edit, "")
}

var errOutdated = errors.New("the preview is out of date")

// Confirm makes an edit if it still does what its preview showed, which is checked
// under the server's lock. Otherwise it previews it again.
func (e *Editor) Confirm(ctx context.Context, actor app.Actor, edit Edit, confirmation Confirmation) (Result, error) {
	if confirmation == "" {
		return e.Preview(ctx, actor, edit)
	}
	result, err := e.apply(ctx, actor, edit, confirmation)
	if !errors.Is(err, errOutdated) {
		return result, err
	}
	if result, err = e.Preview(ctx, actor, edit); result.Status == Previewed {
		result.Status = Outdated
	}
	return result, err
}

func (e *Editor) apply(ctx context.Context, actor app.Actor, edit Edit, confirmation Confirmation) (Result, error) {
	if err := e.gate.Require(actor, edit.command); err != nil {
		return Result{}, err
	}
	request := e.storeEdit(actor, edit)
	request.Accept = func(o permissions.Outcome) error {
		if confirmation != "" && confirmation != confirmationOf(o) {
			return errOutdated
		}
		return e.check(actor, o)
	}
	outcome, err := e.policies.Apply(ctx, request)
	if err != nil || len(outcome.Changes) == 0 {
		return Result{Outcome: outcome}, err
	}
	return Result{Status: Saved, Outcome: outcome, Effect: e.effect(ctx, actor, outcome), Discord: e.sync(ctx, actor, outcome)}, nil
}

func (e *Editor) storeEdit(actor app.Actor, edit Edit) permissions.Edit {
	return permissions.Edit{
		Guild: actor.Server.ID, Editor: actor.Member, Action: edit.action, Server: app.NewServer(actor.Server, e.discord),
		Plan:   func(d *permissions.Draft) error { return edit.plan(&draft{d, actor, e.gate}) },
		Accept: func(o permissions.Outcome) error { return e.check(actor, o) },
	}
}

// confirmationOf identifies a preview by the policy it started from and the changes it showed.
func confirmationOf(o permissions.Outcome) Confirmation {
	return Confirmation(phrase.Digest(fmt.Sprintf("%d %#v", o.Before.Version(), o.Changes)))
}

// effect looks up the members of a small edit, so that it is exact for them.
func (e *Editor) effect(ctx context.Context, actor app.Actor, o permissions.Outcome) analysis.Effect {
	analyzer := actor.Analyzer()
	roles := map[permissions.ID][]permissions.ID{}
	for _, change := range o.Changes {
		if subject := change.Rule().Key().Subject; subject.ID != 0 && !subject.Role {
			roles[subject.ID] = nil
		}
	}
	if len(roles) <= fewCalls && !actor.Offline() {
		for id := range roles {
			roles[id], _ = app.NewServer(actor.Server, e.discord).Roles(ctx, id) // failing that, they are judged alone like the rest
		}
		analyzer.Roles = roles
	}
	return analyzer.Effect(o.Before, o.After)
}
