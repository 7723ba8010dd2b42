package dashboard

import (
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const (
	auditPageSize = 5 // an Undo button for each fills a row
	summaryLength = 500
)

func audit() screen {
	return screen{
		name: auditScreen, description: "See who changed which rule, and undo it", draw: (*visit).drawAudit,
		options: []ui.Option{ui.User("user", "Only this user's changes")},
		typed: func(v *visit) error {
			v.at.subject = permissions.MemberSubject(v.ID("user"))
			return v.show()
		},
	}
}

func (v *visit) drawAudit() (ui.Panel, error) {
	if v.at.number != 0 {
		return v.drawEntry()
	}
	query := permissions.AuditQuery{Guild: v.Guild(), By: v.at.subject.ID, Offset: v.at.page * auditPageSize, Limit: auditPageSize}
	entries, total, err := v.d.Policies.Audit(v, query)
	if err != nil {
		return ui.Panel{}, err
	}
	panel := ui.Panel{Title: "Audit log"}
	switch {
	case total == 0 && query.By != 0:
		panel.Say(phrase.User(query.By) + " has changed no rule.")
	case total == 0:
		panel.Say("No rule has been changed yet. Every change will be listed here, with a way to undo it.")
	}
	var (
		choices []ui.Choice
		undos   ui.Row
	)
	for _, entry := range entries {
		panel.Say(v.Names.Entry(entry), phrase.Lines(phrase.Bullets(v.Names.Changes(entry.Changes)), summaryLength), "")
		choices = append(choices, destination(fmt.Sprintf("#%d", entry.Number), v.Names.Plain().Change(entry.Changes[0]),
			state{subject: v.at.subject, number: entry.Number}))
		if undoable(entry) {
			undos = append(undos, ui.Button(fmt.Sprintf("Undo #%d", entry.Number), v.control("undo", state{subject: v.at.subject, undo: entry.Number})))
		}
	}
	panel.Add(undos, v.menu("See all of one change", choices), v.subjectPicker(discordgo.UserSelectMenu, "Filter by user"))
	v.saved = 0 // the list has its own Undo for it
	v.close(&panel, ui.PageOf(v.at.page, total, auditPageSize), home())
	return panel, nil
}

func (v *visit) drawEntry() (ui.Panel, error) {
	entry, err := v.entry(v.at.number)
	if err != nil {
		return ui.Panel{}, err
	}
	page, lines := ui.PaginateLines(phrase.Bullets(phrase.Each(entry.Changes, v.Names.Change)), v.at.page)
	panel := ui.Panel{Title: "Audit log", Lines: append([]string{v.Names.Entry(entry)}, lines...)}
	var buttons ui.Row
	if undoable(entry) {
		buttons = ui.Row{ui.Button("Undo", v.control("undo", state{subject: v.at.subject, undo: entry.Number}))}
	}
	v.close(&panel, page, v.up(state{subject: v.at.subject}), buttons...)
	return panel, nil
}
