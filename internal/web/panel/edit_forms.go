package panel

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/permissions"
)

// readRanks joins the edits for the fields "rank:thing" that were changed.
func (r *request) readRanks(editOf func(thing string, rank rules.OptionalRank) rules.Edit) (rules.Edit, error) {
	var edits []rules.Edit
	for _, name := range slices.Sorted(maps.Keys(r.form)) {
		thing, isRank := strings.CutPrefix(name, "rank:")
		if !isRank || r.text(name) == "" {
			continue
		}
		rank, err := rules.ParseRank(r.Actor.Policy, r.text(name))
		if err != nil {
			return rules.Edit{}, err
		}
		edits = append(edits, editOf(thing, rank))
	}
	return rules.All(edits...)
}

func (r *request) readMatrix() (rules.Edit, error) {
	scope, err := r.id("channel")
	if err != nil {
		return rules.Edit{}, err
	}
	return r.readRanks(func(pattern string, rank rules.OptionalRank) rules.Edit {
		return rules.Require(permissions.Pattern(pattern), scope, rank)
	})
}

func (r *request) readRoles() (rules.Edit, error) {
	return r.readRanks(func(role string, rank rules.OptionalRank) rules.Edit {
		return rules.Assign(permissions.RoleSubject(snowflake.From(role)), rank)
	})
}

func (r *request) readRank() (rules.Edit, error) {
	rank, err := rules.ParseRank(r.Actor.Policy, r.text("rank"))
	switch {
	case r.form.Has("delete"):
		return rules.DeleteRank(rank.Rank), err
	case r.form.Has("shown_name"):
		name := rules.Revision{Shown: r.text("shown_name"), Text: r.text("name")}
		return rules.ReviseRank(rank.Rank, name, rules.Revision{Shown: r.text("shown_description"), Text: r.text("description")}), err
	}
	return rules.CreateRank(permissions.RankName{Rank: rank.Rank, Name: r.text("name"), Description: r.text("description")}), err
}

func (r *request) readMember() (rules.Edit, error) {
	member, memberErr := r.id("member")
	rank, rankErr := rules.ParseRank(r.Actor.Policy, r.text("rank"))
	expires, expiryErr := r.expiry()
	if err := cmp.Or(memberErr, rankErr, expiryErr); err != nil || expires.IsZero() {
		return rules.Assign(permissions.MemberSubject(member), rank), err
	}
	return rules.AssignTemporarily(member, rank.Rank, expires), nil
}

func (r *request) readOverride() (rules.Edit, error) {
	role, roleErr := r.id("role")
	member, memberErr := r.id("member")
	scope, scopeErr := r.id("channel")
	pattern, patternErr := r.Actor.Catalog.Resolve(r.text("command"))
	expires, expiryErr := r.expiry()
	if err := cmp.Or(roleErr, memberErr, scopeErr, patternErr, expiryErr); err != nil {
		return rules.Edit{}, err
	}
	if (role == 0) == (member == 0) {
		return rules.Edit{}, app.Errorf("Choose a role or give a member's ID, but not both.")
	}
	return rules.SetOverride(permissions.Override{
		Subject: permissions.Subject{ID: cmp.Or(role, member), Role: role != 0}, Pattern: pattern, Scope: scope,
		Effect: permissions.Effect(r.text("effect")), Expires: expires, Reason: r.text("reason"),
	}), nil
}

func (r *request) readRemoval() (rules.Edit, error) {
	edits, err := rules.RemoveByID[permissions.Rule](r.Actor.Policy, []string{r.text("rule")})
	if err != nil {
		return rules.Edit{}, err
	}
	return edits[0], nil
}

func (r *request) readUndo() (rules.Edit, error) {
	return r.editor.UndoFromLog(r, r.Actor, r.number("entry"))
}

// expiry reads the field "duration" as the time at which it ends, or the zero time.
func (r *request) expiry() (time.Time, error) {
	typed := r.text("duration")
	if typed == "" || duration.Endless(typed) {
		return time.Time{}, nil
	}
	length, err := duration.Parse(typed)
	if err != nil {
		return time.Time{}, app.Errorf("%w For no end, leave the field empty.", err)
	}
	return time.Unix(r.number("at"), 0).Add(length), nil
}
