package api

import (
	"cmp"
	"context"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/permissions"
)

func (a *api) addEdits() {
	registerEdit[putRank](a, "PUT /ranks/{rank}", "put-rank", "Define or rename a rank, as /config ranks")
	registerEdit[deleteRank](a, "DELETE /ranks/{rank}", "delete-rank", "Delete a rank and its assignments, as /config ranks")
	registerEdit[putRole](a, "PUT /roles/{role}", "put-role", "Give a role a rank, as /config roles")
	registerEdit[deleteRole](a, "DELETE /roles/{role}", "delete-role", "Take a role's rank away, as /config roles")
	registerEdit[putMember](a, "PUT /members/{user}", "put-member", "Give a member a rank, as /config members")
	registerEdit[deleteMember](a, "DELETE /members/{user}", "delete-member", "Take a member's own ranks away, as /config members")
	registerEdit[postRule[Requirement]](a, "POST /requirements", "set-requirement", "Set the rank that a command needs, as /config commands")
	registerEdit[deleteRule[permissions.Requirement]](a, "DELETE /requirements/{id}", "delete-requirement", "Remove a requirement, as /config commands")
	registerEdit[postRule[Override]](a, "POST /overrides", "set-override", "Allow or deny a command, as /config overrides")
	registerEdit[deleteRule[permissions.Override]](a, "DELETE /overrides/{id}", "delete-override", "Remove an override, as /config overrides")
	registerEdit[postChanges](a, "POST /changes", "make-changes", "Make several changes as one edit, gated as each of them")
	register(a, a.operation("POST /audit/{number}/undo", "undo", "Take a change back, as /config audit"), a.undo)
}

type putRank struct {
	Editing
	Rank permissions.Rank `path:"rank" minimum:"0" maximum:"10"`
	Body RankName
}

func (in putRank) edit(actor app.Actor) (rules.Edit, error) {
	return Rank{Ranked: Ranked{in.Rank}, RankName: in.Body}.edit(actor)
}

type deleteRank struct {
	Editing
	Rank permissions.Rank `path:"rank" minimum:"0" maximum:"10"`
}

func (in deleteRank) edit(app.Actor) (rules.Edit, error) { return rules.DeleteRank(in.Rank), nil }

type putRole struct {
	Editing
	Role string `path:"role"`
	Body Ranked
}

func (in putRole) edit(app.Actor) (rules.Edit, error) {
	id, err := parseID(in.Role)
	return rules.Assign(permissions.RoleSubject(id), rules.Some(in.Body.Rank)), err
}

type deleteRole struct {
	Editing
	Role string `path:"role"`
}

func (in deleteRole) edit(app.Actor) (rules.Edit, error) {
	id, err := parseID(in.Role)
	return rules.Assign(permissions.RoleSubject(id), rules.OptionalRank{}), err
}

// MemberRank is a member's own rank. One that expires stands in for their permanent one.
type MemberRank struct {
	Ranked
	Expiring
}

type putMember struct {
	Editing
	OfMember
	Body MemberRank
}

func (in putMember) edit(actor app.Actor) (rules.Edit, error) {
	id, idErr := parseID(in.User)
	edit, err := Assignment{Subject: Subject{Member: id}, Ranked: in.Body.Ranked, Expiring: in.Body.Expiring}.edit(actor)
	return edit, cmp.Or(idErr, err)
}

type deleteMember struct {
	Editing
	OfMember
}

func (in deleteMember) edit(actor app.Actor) (rules.Edit, error) {
	id, err := parseID(in.User)
	return rules.Unassign(id, actor.Now), err
}

type postRule[R settable] struct {
	Editing
	Body R
}

func (in postRule[R]) edit(actor app.Actor) (rules.Edit, error) { return in.Body.edit(actor) }

type deleteRule[R permissions.Rule] struct {
	Editing
	ID string `path:"id"`
}

func (in deleteRule[R]) edit(actor app.Actor) (rules.Edit, error) {
	edits, err := rules.RemoveByID[R](actor.Policy, []string{in.ID})
	if err != nil {
		return rules.Edit{}, err
	}
	return edits[0], nil
}

// Changes is several changes, of which all are made or none.
type Changes struct {
	Remove []string `json:"remove,omitempty" maxItems:"500" doc:"The IDs of the rules to remove, which happens first"`
	Set    Rules    `json:"set,omitzero" doc:"Each rule takes the place of any about the same thing"`
}

type postChanges struct {
	Editing
	Body Changes
}

func (in postChanges) edit(actor app.Actor) (rules.Edit, error) {
	removals, removeErr := rules.RemoveByID[permissions.Rule](actor.Policy, in.Body.Remove)
	settings, setErr := in.Body.Set.edits(actor)
	edit, err := rules.All(append(removals, settings...)...)
	return edit, cmp.Or(removeErr, setErr, err)
}

type undoInput struct {
	Editing
	Number int64 `path:"number" minimum:"1"`
}

func (a *api) undo(ctx context.Context, actor app.Actor, in *undoInput) (*response[Result], error) {
	edit, err := a.editor.UndoFromLog(ctx, actor, in.Number)
	if err != nil {
		return nil, err
	}
	return a.make(ctx, actor, in.Editing, edit)
}
