package rules

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// pendingEdit is the stored form of a preview.
type pendingEdit struct {
	Action  permissions.Action
	Changes []pendingChange
}

type pendingChange struct{ Before, After pendingRule }

// pendingRule holds a rule of any kind that an Edit makes, or none.
type pendingRule struct {
	RankName    *permissions.RankName    `json:",omitempty"`
	Assignment  *permissions.Assignment  `json:",omitempty"`
	Requirement *permissions.Requirement `json:",omitempty"`
	Override    *permissions.Override    `json:",omitempty"`
	ChannelRule *permissions.ChannelRule `json:",omitempty"`
	Participant *permissions.Participant `json:",omitempty"`
	Appointment *permissions.Appointment `json:",omitempty"`
	ChannelMode *permissions.ChannelMode `json:",omitempty"`
	Appeal      *permissions.Appeal      `json:",omitempty"`
	LogChannel  *permissions.LogChannel  `json:",omitempty"`
}

func pendingRuleOf(rule permissions.Rule) pendingRule {
	return pendingRule{
		as[permissions.RankName](rule), as[permissions.Assignment](rule), as[permissions.Requirement](rule), as[permissions.Override](rule),
		as[permissions.ChannelRule](rule), as[permissions.Participant](rule),
		as[permissions.Appointment](rule), as[permissions.ChannelMode](rule), as[permissions.Appeal](rule), as[permissions.LogChannel](rule),
	}
}

func (p pendingRule) rule() permissions.Rule {
	return cmp.Or(
		held(p.RankName), held(p.Assignment), held(p.Requirement), held(p.Override),
		held(p.ChannelRule), held(p.Participant), held(p.Appointment), held(p.ChannelMode), held(p.Appeal), held(p.LogChannel),
	)
}

func as[R permissions.Rule](rule permissions.Rule) *R {
	if r, ok := rule.(R); ok {
		return &r
	}
	return nil
}

func held[R permissions.Rule](r *R) permissions.Rule {
	if r == nil {
		return nil
	}
	return *r
}

// Keep stores a preview's changes for a front end that cannot ask for the same edit
// again when its actor confirms.
func (e *Editor) Keep(ctx context.Context, actor app.Actor, preview Result) error {
	pending := pendingEdit{Action: preview.Action}
	for _, change := range preview.Changes {
		pending.Changes = append(pending.Changes, pendingChange{pendingRuleOf(change.Before), pendingRuleOf(change.After)})
	}
	content, err := json.Marshal(pending)
	if err != nil {
		return err
	}
	return e.keep(ctx, actor, string(preview.Confirmation), content)
}

func (e *Editor) keep(ctx context.Context, actor app.Actor, key string, content []byte) error {
	return e.pending.Put(ctx, storage.PendingEdit{
		GuildID: actor.Server.ID, UserID: actor.ID, Confirmation: key, Content: string(content), MadeAt: models.At(actor.Now),
	})
}

// Kept returns the edit that makes the changes of one of the actor's kept previews.
func (e *Editor) Kept(ctx context.Context, actor app.Actor, confirmation Confirmation) (Edit, error) {
	row, err := e.pending.Get(ctx, actor.Server.ID, actor.ID, string(confirmation), actor.Now)
	if row == nil {
		return Edit{}, cmp.Or(err, app.Errorf("That preview is more than a day old, or someone else's. Please make the edit again."))
	}
	var pending pendingEdit
	if err := json.Unmarshal([]byte(row.Content), &pending); err != nil || len(pending.Changes) == 0 {
		return Edit{}, fmt.Errorf("read a pending edit: %w", cmp.Or(err, errors.New("it has no changes")))
	}
	changes := make([]permissions.Change, len(pending.Changes))
	for i, change := range pending.Changes {
		changes[i] = permissions.Change{Before: change.Before.rule(), After: change.After.rule()}
	}
	return editOfChanges(pending.Action, changes, func(d *draft) error { return d.repeat(changes) }), nil
}

// repeat makes some changes, unless one would overwrite an edit made since they were shown.
func (d *draft) repeat(changes []permissions.Change) error {
	for _, change := range changes {
		key := change.Rule().Key()
		if current := d.Base().Rule(key); current != change.Before && current != change.After {
			return &permissions.Refusal{Rule: current, Reason: "That rule has changed since the preview, so nothing was saved. Please make the edit again."}
		}
		if change.After == nil {
			d.Delete(key)
		} else if err := d.Put(change.After); err != nil {
			return err
		}
	}
	return nil
}
