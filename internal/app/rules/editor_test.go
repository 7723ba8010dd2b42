package rules_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/app/transfer"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/permissions"
)

// These tests call the use cases as any front end would, with no interaction.

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestAnEditIsPreviewedConfirmedAndUndone(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	mod := w.Ranked("mod", 3)
	w.Put(permissions.Requirement{Pattern: "moderation.ban", Rank: 3})
	ctx, editor, edit := t.Context(), w.Parts.Editor, rules.DeleteRank(3)

	preview := must(editor.Submit(ctx, w.Owner().Acting(), edit, rules.Typed))(t)
	loss := preview.Effect.Commands.Now
	if preview.Status != rules.Previewed || len(loss) != 1 || loss[0].Gain || loss[0].Commands[0].Path != "ban" || mod.Acting().Rank() != 3 {
		t.Fatalf("want a preview in which /ban is lost, got %+v", preview)
	}

	w.Put(permissions.Requirement{Pattern: "moderation.kick", Rank: 3})
	again := must(editor.Confirm(ctx, w.Owner().Acting(), edit, preview.Confirmation))(t)
	if again.Status != rules.Outdated || mod.Acting().Rank() != 3 {
		t.Fatalf("an outdated preview was confirmed: %+v", again)
	}

	saved := must(editor.Confirm(ctx, w.Owner().Acting(), edit, again.Confirmation))(t)
	if saved.Status != rules.Saved || mod.Acting().Rank() != 0 {
		t.Fatalf("the edit was not saved: %+v", saved)
	}

	undo := must(editor.Undo(ctx, w.Owner().Acting(), saved.Number))(t)
	if undone := must(editor.Submit(ctx, w.Owner().Acting(), undo, rules.Clicked))(t); undone.Undoes != saved.Number || mod.Acting().Rank() != 3 {
		t.Fatalf("the edit was not undone: %+v", undone)
	}
}

// Such a rule stays until the bot has tidied it away, and the doctor says to remove it.
func TestADelegateCanRemoveARuleThatNamesWhatIsGone(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	role, channel := w.Role("Gone", 0), w.Channel("gone")
	admin := w.Ranked("admin", 5)
	ofRole := permissions.Assignment{Subject: permissions.RoleSubject(role), Rank: 2}
	inChannel := permissions.Requirement{Pattern: "moderation.kick", Scope: channel, Rank: 2}
	w.Put(permissions.Requirement{Pattern: "config", Rank: 5}, permissions.Requirement{Pattern: "moderation", Rank: 3}, ofRole, inChannel)

	// Only the actor's server lacks them, or the tidying would race with the edits.
	actor := admin.Acting()
	server := *actor.Server
	server.Roles = slices.DeleteFunc(slices.Clone(server.Roles), func(r guilds.Role) bool { return r.ID == role })
	server.Channels = slices.DeleteFunc(slices.Clone(server.Channels), func(c guilds.Channel) bool { return c.ID == channel })
	actor.Server = &server

	for name, edit := range map[string]rules.Edit{
		"a role": rules.Remove(ofRole), "a channel": rules.Remove(inChannel), "with its rank": rules.DeleteRank(2),
	} {
		if preview, err := w.Parts.Editor.Preview(t.Context(), actor, edit); err != nil || preview.Status != rules.Previewed {
			t.Errorf("%s: got the status %d and %v, want a preview", name, preview.Status, err)
		}
	}
	must(w.Parts.Editor.Apply(t.Context(), actor, rules.Remove(ofRole)))(t)
	if w.Policy().Rule(ofRole.Key()) != nil {
		t.Error("the rule was not removed")
	}
}

func TestEveryUseCaseGatesItsActorItself(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	w.Put(permissions.Requirement{Pattern: "general.report", Rank: 1})
	ctx, p, ann := t.Context(), w.Parts, w.Join("ann").Acting()
	sanction := moderation.Request{User: w.Join("bob").ID, Reason: "spam", Duration: time.Hour}
	question := rules.Question{Command: p.Catalog.Commands("moderation.ban")[0]}
	edit := rules.Remove(permissions.LogChannel{})

	for name, err := range map[string]error{
		"submit":            failure(p.Editor.Submit(ctx, ann, edit, rules.Typed)),
		"preview":           failure(p.Editor.Preview(ctx, ann, edit)),
		"confirm":           failure(p.Editor.Confirm(ctx, ann, edit, "forged")),
		"undo":              failure(p.Editor.Undo(ctx, ann, 1)),
		"repair":            failure(p.Editor.Repair(ctx, ann, w.General)),
		"explain":           failure(p.Inspector.Explain(ctx, ann, question, ann.ID, nil)),
		"who":               failure(p.Inspector.Who(ann, question)),
		"doctor":            failure(p.Inspector.Doctor(ctx, ann)),
		"audit":             failure3(p.Inspector.Audit(ctx, ann, 0, 0, 5)),
		"audit entry":       failure(p.Inspector.AuditEntry(ctx, ann, 1)),
		"export":            failure(p.Files.Export(ctx, ann)),
		"import":            failure(p.Files.Upload(ctx, ann, transfer.Attachment{})),
		"ban":               failure(p.Sanctions.Ban(ctx, ann, sanction, 0)),
		"unban":             failure(p.Sanctions.Unban(ctx, ann, sanction)),
		"kick":              failure(p.Sanctions.Kick(ctx, ann, sanction)),
		"timeout":           failure(p.Sanctions.Timeout(ctx, ann, sanction)),
		"untimeout":         failure(p.Sanctions.Untimeout(ctx, ann, sanction)),
		"warn":              failure(p.Sanctions.Warn(ctx, ann, sanction)),
		"suspend":           failure(p.Sanctions.Suspend(ctx, ann, sanction)),
		"unsuspend":         failure(p.Sanctions.Unsuspend(ctx, ann, sanction)),
		"channel suspend":   failure3(p.Sanctions.SuspendInChannel(ctx, ann, sanction)),
		"channel unsuspend": failure3(p.Sanctions.UnsuspendInChannel(ctx, ann, sanction)),
		"signature":         p.Sanctions.SetSignature(ctx, ann, "Ann"),
		"search":            failure(p.Cases.Search(ctx, ann, moderation.Filter{}, 0, 10)),
		"view":              failure(p.Cases.View(ctx, ann, 1)),
		"edit a case":       failure3(p.Cases.EditReason(ctx, ann, 1, "other")),
		"report":            failure3(p.Cases.Report(ctx, ann, moderation.Request{User: sanction.User, Reason: "spam"})),
		"lock":              failure(p.Channels.Lock(ctx, ann, 0, 0, "")),
		"unlock":            failure(p.Channels.Unlock(ctx, ann, 0)),
		"purge":             failure(p.Channels.Purge(ctx, ann, channels.Purge{Count: 1})),
		"slowmode":          failure(p.Channels.SetSlowmode(ctx, ann, time.Minute, 0)),
		"running locks":     failure(p.Channels.RunningLocks(ctx, ann, moderation.SearchCommand)),
		"member":            failure(p.Inspector.Member(ctx, ann, ann.ID)),
		"staff":             failure(p.Inspector.Staff(ann, "channel.staff", w.General)),
		"appoint":           failure(p.Editor.Apply(ctx, ann, rules.Appoint(w.General, []permissions.ID{ann.ID}, permissions.StaffOwner, time.Time{}))),
		"mode":              failure(p.Editor.Apply(ctx, ann, rules.SetMode(w.General, rules.Secret))),
		"note":              failure(p.Sanctions.Note(ctx, ann, sanction.User, "a note")),
		"void":              failure3(p.Cases.Void(ctx, ann, 1, "a mistake")),
		"close a report":    failure3(p.Cases.CloseReport(ctx, ann, 1, caseinfo.Resolved)),
		"record":            failure(p.Cases.Record(ctx, ann, sanction.User)),
		"active":            failure(p.Cases.Active(ctx, ann, 0, 10)),
	} {
		if _, denied := errors.AsType[*app.Denial](err); !denied {
			t.Errorf("%s: got %v, want a denial", name, err)
		}
	}
	refusal, _ := errors.AsType[*permissions.Refusal](p.Operator.SetMaintenance(ctx, w.Owner().Acting().Member, true))
	if refusal == nil || refusal.Code != permissions.CodeOwnerOnly {
		t.Errorf("a server's owner switching maintenance got %v", refusal)
	}
}

func failure[T any](_ T, err error) error          { return err }
func failure3[T, U any](_ T, _ U, err error) error { return err }
