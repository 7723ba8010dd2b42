package api

import (
	"cmp"
	"context"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

func (a *api) addRecords() {
	register(a, a.operation("GET /audit", "list-audit", "The audit log, newest first, as /config audit"), a.audit)
	register(a, a.operation("GET /cases", "list-cases", "The cases, newest first, as /cases search"), a.search)
}

// Paging is part of the input of a long list.
type Paging struct {
	InGuild
	Page  int `query:"page" minimum:"1" maximum:"1000000" default:"1"`
	Limit int `query:"limit" minimum:"1" maximum:"100" default:"25" doc:"How many to a page"`
}

// Page says where in a long list an answer is.
type Page struct {
	Total int `json:"total" doc:"On all pages"`
	Next  int `json:"next_page,omitempty" doc:"Absent on the last"`
}

func (p Paging) skipped() int { return (p.Page - 1) * p.Limit }

func (p Paging) of(total int) Page {
	if p.Page*p.Limit < total {
		return Page{total, p.Page + 1}
	}
	return Page{Total: total}
}

// AuditLog is a page of the audit log.
type AuditLog struct {
	Page
	Entries []Entry `json:"entries"`
}

// Entry records one edit.
type Entry struct {
	Number   int64              `json:"number"`
	At       time.Time          `json:"at"`
	By       permissions.ID     `json:"by,omitzero" doc:"Absent for the bot itself and the command line"`
	Via      string             `json:"via,omitempty" example:"key deploy"`
	Action   permissions.Action `json:"action"`
	Undoes   int64              `json:"undoes,omitempty"`
	Undoable bool               `json:"undoable"`
	Changes  []Change           `json:"changes"`
}

type auditInput struct {
	Paging
	User string `query:"user" doc:"Only changes by or about this user"`
}

func (a *api) audit(ctx context.Context, actor app.Actor, in *auditInput) (*response[AuditLog], error) {
	user, err := parseID(in.User)
	if err != nil {
		return nil, err
	}
	entries, total, err := a.inspector.Audit(ctx, actor, user, in.skipped(), in.Limit)
	log, names := AuditLog{in.of(total), []Entry{}}, actor.Names()
	for _, e := range entries {
		log.Entries = append(log.Entries, Entry{
			Number: e.Number, At: e.At.UTC(), By: e.By, Via: e.Via, Action: e.Action, Undoes: e.Undoes,
			Undoable: rules.Undoable(e), Changes: changesOf(actor, names, e.Changes),
		})
	}
	return respond(actor.Policy, log), err
}

// Cases is a page of cases.
type Cases struct {
	Page
	Cases []Case `json:"cases"`
}

// Case is what /cases search shows of one action on a user, or one report or note about them.
type Case struct {
	Number    int64            `json:"number"`
	Type      models.CaseKind  `json:"type"`
	State     models.CaseState `json:"state" enum:"pending,done,failed"`
	User      permissions.ID   `json:"user"`
	Moderator permissions.ID   `json:"moderator,omitzero"`
	Reason    string           `json:"reason"`
	At        time.Time        `json:"at"`
	Expires   time.Time        `json:"expires,omitzero"`
	Closure   caseinfo.Closure `json:"closure,omitempty" doc:"Whether it was voided, resolved or dismissed"`
}

type casesInput struct {
	Paging
	User      string          `query:"user"`
	Moderator string          `query:"moderator"`
	Type      models.CaseKind `query:"type" enum:"ban,unban,kick,timeout,untimeout,warn,suspend,unsuspend,report,note"`
}

func (a *api) search(ctx context.Context, actor app.Actor, in *casesInput) (*response[Cases], error) {
	user, userErr := parseID(in.User)
	moderator, moderatorErr := parseID(in.Moderator)
	if err := cmp.Or(userErr, moderatorErr); err != nil {
		return nil, err
	}
	found, err := a.cases.Search(ctx, actor, moderation.Filter{User: user, Moderator: moderator, Kind: in.Type}, in.Page-1, in.Limit)
	if in.skipped() >= found.Total {
		found.Cases = nil // past the end, Search gives the last page
	}
	page := Cases{in.of(found.Total), []Case{}}
	for _, c := range found.Cases {
		page.Cases = append(page.Cases, Case{
			Number: c.Number, Type: c.Kind, State: c.State, User: c.UserID, Moderator: c.ModeratorID, Reason: c.Reason,
			At: c.OpenedAt.Time().UTC(), Expires: c.ExpiresAt.Time().UTC(), Closure: c.Closure,
		})
	}
	return respond(actor.Policy, page), err
}
