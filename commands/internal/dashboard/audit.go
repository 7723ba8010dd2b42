package dashboard

import (
	"fmt"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const (
	auditPageSize = 5 // an Undo button for each fills a row
	summaryLength = 500
)

type auditState struct {
	author permissions.ID // only their changes are listed
	entry  int64          // is shown whole, in place of the list
	page   int
}

func (*auditState) command() permissions.Pattern { return analysis.ConfigAudit }

func (s *auditState) fields() []field {
	return []field{numberField('m', &s.author), numberField('n', &s.entry), pageField(&s.page)}
}

var _ screen = (*auditScreen)(nil)

type auditScreen struct {
	*request
	auditState
}

func audit() subcommand[*auditScreen] {
	return subcommand[*auditScreen]{
		description: "See who changed which rule, and undo it",
		options:     []ui.Option{ui.User("user", "Only this user's changes")},
		open:        func(r *request) *auditScreen { return &auditScreen{request: r} },
		typed:       func(s *auditScreen) error { return s.filter(s.ID("user")) },
		controls:    map[string]func(*auditScreen) error{"who": func(s *auditScreen) error { return s.filter(s.picked()) }},
	}
}

func (s *auditScreen) filter(author permissions.ID) error {
	s.auditState = auditState{author: author}
	return s.show()
}

func (s *auditScreen) draw() (ui.Panel, error) {
	if s.entry != 0 {
		return s.drawEntry()
	}
	by := s.author
	entries, total, err := s.inspector.Audit(s, s.Actor, by, s.page*auditPageSize, auditPageSize)
	if err != nil {
		return ui.Panel{}, err
	}
	panel := ui.Panel{Title: "Audit log"}
	switch {
	case total == 0 && by != 0:
		panel.Say(phrase.User(by) + " has changed no rule.")
	case total == 0:
		panel.Say("No rule has been changed yet. Every change will be listed here, with a way to undo it.")
	}
	var (
		choices []ui.Choice
		undos   ui.Row
	)
	for _, entry := range entries {
		label := fmt.Sprintf("#%d", entry.Number)
		panel.Say(s.Names.Entry(entry), phrase.Lines(phrase.Bullets(s.Names.Changes(entry.Changes)), summaryLength), "")
		choices = append(choices, destination(label, s.Names.Plain().Change(entry.Changes[0]), &auditState{author: by, entry: entry.Number}))
		if rules.Undoable(entry) {
			undos = append(undos, ui.Button("Undo "+label, undoControl(&auditState{author: by}, entry.Number)))
		}
	}
	panel.Add(
		undos,
		s.menu("See all of one change", choices),
		s.subjectPicker(discordgo.UserSelectMenu, "Filter by user", permissions.MemberSubject(by)),
	)
	s.saved = 0 // the list has its own Undo for it
	s.finish(&panel, ui.PageOf(s.page, total, auditPageSize), home())
	return panel, nil
}

func (s *auditScreen) drawEntry() (ui.Panel, error) {
	entry, err := s.inspector.AuditEntry(s, s.Actor, s.entry)
	if err != nil {
		return ui.Panel{}, err
	}
	page, lines := ui.PaginateLines(phrase.Bullets(phrase.Each(entry.Changes, s.Names.Change)), s.page)
	panel := ui.Panel{Title: "Audit log", Lines: append([]string{s.Names.Entry(entry)}, lines...)}
	list := &auditState{author: s.author}
	var buttons ui.Row
	if rules.Undoable(entry) {
		buttons = ui.Row{ui.Button("Undo", undoControl(list, entry.Number))}
	}
	s.finish(&panel, page, link(list), buttons...)
	return panel, nil
}
