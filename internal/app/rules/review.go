package rules

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// maxLookUps bounds the members whose roles a review asks Discord for.
const maxLookUps = 25

// review works out what one edit would do, and whether its actor may.
type review struct {
	*Editor
	Result
	actor    app.Actor
	server   *app.Server
	analyzer analysis.Analyzer
	affected []permissions.ID // the channels whose layers change
}

func (r *review) run(ctx context.Context, edit Edit) (err error) {
	if r.Outcome, err = r.policies.Preview(ctx, r.storeEdit(r.actor, edit, r.server)); err != nil || len(r.Changes) == 0 {
		return err
	}
	r.Status, r.actor.Policy = Previewed, r.Before
	if err := r.analyze(ctx); err != nil {
		return err
	}
	if err := r.check(r.actor, r.Outcome, r.Effect.Channels); err != nil {
		return err
	}
	if r.Irreversible, err = r.undoIsRefused(ctx); err != nil {
		return err
	}
	if channel, ok := editedChannel(r.Changes); ok && r.Action != permissions.ActionImport && !r.actor.Names().Hidden(channel) {
		r.Access = new(r.analyzer.ChannelAccess(r.After, channel))
	}
	r.Confirmation = confirmationOf(r.Outcome, r.Effect.Channels)
	return nil
}

// analyze finds the effect. Where few channels and members are involved it asks
// Discord about them, so that it is exact.
func (r *review) analyze(ctx context.Context) (err error) {
	if r.analyzer, err = r.channels.Analyzer(ctx, r.actor); err != nil {
		return err
	}
	r.analyzer.Roles = map[permissions.ID][]permissions.ID{r.actor.ID: r.actor.Roles}
	r.affected = r.analyzer.AffectedChannels(r.Before, r.After)
	if len(r.affected) > 0 && len(r.affected) <= channels.MaxAwaited && !r.actor.Offline() {
		r.channels.Refresh(ctx, &r.analyzer, r.affected)
	}

	var named []permissions.ID
	for _, change := range r.Changes {
		if subject := change.Rule().Key().Subject; subject.ID != 0 && !subject.Role {
			named = append(named, subject.ID)
		}
	}
	r.lookUp(ctx, named)
	r.Effect = r.analyzer.Effect(r.Before, r.After)
	if r.lookUp(ctx, slices.Concat(r.Effect.Unsure, r.Effect.Channels.Members)) {
		r.Effect = r.analyzer.Effect(r.Before, r.After)
	}
	return nil
}

// lookUp adds some members' roles to the analyzer, unless they are too many, and
// reports whether it learnt anything. Without them, a member is judged alone.
func (r *review) lookUp(ctx context.Context, members []permissions.ID) (learnt bool) {
	members = slices.DeleteFunc(members, func(id permissions.ID) bool {
		_, known := r.analyzer.Roles[id]
		return known
	})
	slices.Sort(members)
	if members = slices.Compact(members); len(members) > maxLookUps || r.actor.Offline() {
		return false
	}
	for _, id := range members {
		roles, err := r.server.Roles(ctx, id)
		if err != nil {
			break
		}
		r.analyzer.Roles[id], learnt = roles, true
	}
	return learnt
}

// undoIsRefused tries the edit's undo on the policy that the edit ends in.
func (r *review) undoIsRefused(ctx context.Context) (bool, error) {
	if r.actor.Bypasses() || r.Undoes != 0 {
		return false, nil
	}
	entry := withoutDangling(r.actor, r.Entry)
	if len(entry.Changes) == 0 {
		return false, nil // nobody could bring it back
	}
	actor := r.actor
	actor.Policy = r.After
	undo, err := r.policies.PreviewOn(ctx, r.After, r.storeEdit(actor, revert(entry), r.server))
	if err == nil {
		err = r.check(actor, undo, r.analyzer.ChannelEffect(undo.Before, undo.After, nil))
	}
	_, refused := errors.AsType[*permissions.Refusal](err)
	_, denied := errors.AsType[*app.Denial](err)
	if refused || denied {
		return true, nil
	}
	return false, err
}

// editedChannel returns the channel whose rule or mode some changes are about, if just one.
func editedChannel(changes []permissions.Change) (channel permissions.ID, ok bool) {
	for _, change := range changes {
		switch rule := change.Rule().(type) {
		case permissions.ChannelRule, permissions.ChannelMode:
			if ok {
				return 0, false
			}
			channel, ok = rule.Key().Scope, true
		}
	}
	return channel, ok
}

// confirmationOf identifies a preview by the policy that it started from, the changes
// that it showed, and who gains a channel by them, which Discord's side has a say in.
func confirmationOf(o permissions.Outcome, effect analysis.ChannelEffect) Confirmation {
	shown := fmt.Sprintf("%d %#v", o.Before.Version(), o.Changes)
	var moves []string
	for _, change := range effect.All() {
		for _, channel := range change.Channels {
			for _, who := range change.Who {
				moves = append(moves, fmt.Sprint(channel, change.Side, change.Gain, who.Subject, change.With))
			}
		}
	}
	slices.Sort(moves)
	return Confirmation(phrase.Digest(shown + strings.Join(moves, "")))
}
