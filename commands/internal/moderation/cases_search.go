package moderation

import (
	"strconv"
	"strings"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const (
	pageSize      = 10
	inForceLength = 500
)

func (m module) search(in *ui.Input) error {
	return m.list(in, moderation.Filter{User: in.ID("user"), Moderator: in.ID("moderator"), Kind: models.CaseKind(in.String("type"))}, 0)
}

func (m module) memberHistory(in *ui.Input) error {
	return m.list(in, moderation.Filter{User: snowflake.From(in.Interaction().ApplicationCommandData().TargetID)}, 0)
}

// searchPage takes a page and a filter.
func (m module) searchPage(in *ui.Input) error {
	var f moderation.Filter
	if args := in.Args(); len(args) == 4 {
		f = moderation.Filter{User: snowflake.From(args[1]), Moderator: snowflake.From(args[2]), Kind: models.CaseKind(args[3])}
	}
	return m.list(in, f, ui.IntArg(in.Context, 0))
}

func (m module) list(in *ui.Input, f moderation.Filter, index int) error {
	found, err := m.cases.Search(in, in.Actor, f, index, pageSize)
	if err != nil {
		return err
	}
	if found.Total == 0 {
		return in.Show(wording.Embed{Title: "Cases", Lines: []string{"No cases found."}})
	}
	page := ui.PageOf(index, found.Total, pageSize)
	panel := ui.Panel{Title: phrase.Count(found.Total, "case"), Footer: page.Footer()}
	if f.User != 0 && page.Index == 0 {
		if err := m.sayRecord(in, &panel, f.User); err != nil {
			return err
		}
	}
	panel.Say(phrase.Each(found.Cases, in.Names.CaseSummary)...)
	pageArgs := func(index int) []string {
		return []string{strconv.Itoa(index), f.User.String(), f.Moderator.String(), string(f.Kind)}
	}
	panel.Add(
		rowMenu(in, found.Cases, pageArgs(page.Index)),
		page.Buttons(func(index int) string { return bot.CustomID(moderation.SearchCommand, "page", pageArgs(index)...) }),
	)
	return panel.Show(in.Context)
}

// sayRecord opens a member's history with their totals and what is in force.
func (m module) sayRecord(in *ui.Input, panel *ui.Panel, user permissions.ID) error {
	record, err := m.cases.Record(in, in.Actor, user)
	if err != nil {
		return err
	}
	panel.Say("**On record:** " + wording.Totals(record.Totals))
	if len(record.InForce) == 0 {
		panel.Say("**In force:** nothing", "")
	} else {
		panel.Say("**In force**", phrase.Lines(phrase.Bullets(phrase.Each(record.InForce, in.Names.ActiveCase)), inForceLength), "")
	}
	return nil
}

// rowMenu opens one of some cases. back is the arguments of the page that lists them:
// four for a search, and one for /cases active.
func rowMenu(in *ui.Input, cases []models.Case, back []string) ui.Row {
	var choices []ui.Choice
	for _, c := range cases {
		choices = append(choices, ui.Choice{Label: in.Names.CaseLabel(c), Description: in.Names.Plain().Note(c.Reason), Value: strconv.FormatInt(c.Number, 10)})
	}
	return ui.Menu("Open a case", bot.CustomID(moderation.ViewCommand, "open", back...), choices)
}

func (m module) openRow(in *ui.Input) error {
	number, _ := strconv.ParseInt(strings.Join(in.Values(), ""), 10, 64)
	history, err := m.cases.View(in, in.Actor, number)
	if err != nil {
		return err
	}
	list := moderation.SearchCommand
	if len(in.Args()) == 1 {
		list = moderation.ActiveCommand
	}
	return casePanel(in, history, wording.Button{Label: "Back", CustomID: bot.CustomID(list, "page", in.Args()...)}).Show(in.Context)
}
