package api

import (
	"context"
	"strconv"
	"strings"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/web/serving"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// Editing is part of the input of every edit.
type Editing struct {
	InGuild
	DryRun  bool   `query:"dry_run" doc:"Show what would happen, and save nothing"`
	IfMatch string `header:"If-Match" doc:"An ETag. If the rules have changed since, the answer is 412"`
}

func (e Editing) options() Editing { return e }

// editInput is the input of a route that makes one edit.
type editInput interface {
	settable
	options() Editing
}

func registerEdit[In editInput](a *api, route, id, summary string) {
	register(a, a.operation(route, id, summary), func(ctx context.Context, actor app.Actor, in *In) (*response[Result], error) {
		edit, err := (*in).edit(actor)
		if err != nil {
			return nil, err
		}
		return a.make(ctx, actor, (*in).options(), edit)
	})
}

// Result is what an edit did, or would do.
type Result struct {
	Status       string   `json:"status" enum:"saved,previewed,unchanged"`
	Number       int64    `json:"number,omitempty" doc:"Of its entry in the audit log, once it is saved"`
	Changes      []Change `json:"changes"`
	Effect       []string `json:"effect" doc:"Who gains and who loses what"`
	Warnings     []string `json:"warnings"`
	Irreversible bool     `json:"irreversible" doc:"The key's maker would be refused the undo"`
}

// Change is one rule before and after, each under the name of its section.
type Change struct {
	Text   string `json:"text"`
	Before Rules  `json:"before"`
	After  Rules  `json:"after"`
}

var statuses = map[rules.Status]string{rules.Saved: "saved", rules.Previewed: "previewed", rules.Unchanged: "unchanged"}

// make never waits for a Confirm: a program that wants to look first has dry_run and If-Match.
func (a *api) make(ctx context.Context, actor app.Actor, options Editing, edit rules.Edit) (*response[Result], error) {
	if options.IfMatch != "" && options.IfMatch != "*" {
		edit = edit.IfVersion(versionsIn(options.IfMatch)...)
	}
	run := a.editor.Apply
	if options.DryRun {
		run = a.editor.Preview
	}
	result, err := run(ctx, actor, edit)
	if err != nil {
		return nil, err
	}
	report := serving.ReportOf(actor, result)
	body := Result{
		Status: statuses[result.Status], Changes: changesOf(actor, report.Names, result.Changes), Irreversible: result.Irreversible,
		Effect: phrase.Each(report.Effect, report.Names.Text), Warnings: phrase.Each(report.Warnings, report.Names.Text),
	}
	if result.Status != rules.Saved {
		return respond(result.Before, body), nil
	}
	body.Number = result.Number
	return respond(result.After, body), nil
}

// versionsIn reads If-Match. It takes a weak tag too, since a proxy that compresses makes one.
func versionsIn(header string) (versions []int64) {
	for tag := range strings.SplitSeq(header, ",") {
		if version, err := strconv.ParseInt(strings.Trim(tag, `W/" `), 10, 64); err == nil {
			versions = append(versions, version)
		}
	}
	return versions
}

func changesOf(actor app.Actor, names wording.Names, changes []permissions.Change) []Change {
	all := make([]Change, len(changes))
	for i, change := range changes {
		all[i].Text = names.Text(names.Change(change))
		all[i].Before.add(actor, change.Before)
		all[i].After.add(actor, change.After)
	}
	return all
}
