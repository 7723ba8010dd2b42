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
	changesNamed  = 10 // more than that do not fit in a summary
)

type auditState struct {
	user  permissions.ID // only changes by or about them are listed
	entry int64          // is shown whole, in place of the list
	page  int
}

func (*auditState) command() permissions.Pattern { return analysis.ConfigAudit }

func (s *auditState) fields() []field {
	return []field{numberField('m', &s.user), numberField('n', &s.entry), pageField(&s.page)}
}

var _ screen = (*auditScreen)(nil)

type auditScreen struct {
	*request
	auditState
}

func audit() subcommand[*auditScreen] {
	return subcommand[*auditScreen]{
		description: "See who changed which rule, and undo it",
		options:     []ui.Option{ui.User("user", "Only changes by or about this user")},
		open:        func(r *request) *auditScreen { return &auditScreen{request: r} },
		typed:       func(s *auditScreen) error { return s.filter(s.ID("user")) },
		controls:    map[string]func(*auditScreen) error{"who": func(s *auditScreen) error { return s.filter(s.picked()) }},
	}
}

func (s *auditScreen) filter(user permissions.ID) error {
	s.auditState = auditState{user: user}
	return s.show()
}

func (s *auditScreen) draw() (ui.Panel, error) {
	if s.entry != 0 {
		return s.drawEntry()
	}
	entries, total, err := s.inspector.Audit(s, s.Actor, s.user, s.page*auditPageSize, auditPageSize)
	if err != nil {
		return ui.Panel{}, err
	}
	panel := ui.Panel{Title: "Audit log"}
	switch {
	case total == 0 && s.user != 0:
		panel.Say(phrase.User(s.user) + " has changed no rule, and no change is about them.")
	case total == 0:
		panel.Say("No rule has been changed yet. Every change will be listed here, with a way to undo it.")
	}
	var (
		choices []ui.Choice
		undos   ui.Row
	)
	var users []permissions.ID
	for _, entry := range entries {
		users = append(users, usersOf(entry, entry.Changes[:min(len(entry.Changes), changesNamed)])...)
	}
	names := s.namesWith(users)
	for _, entry := range entries {
		label := fmt.Sprintf("#%d", entry.Number)
		panel.Say(names.Entry(entry), phrase.Lines(phrase.Bullets(names.Changes(entry.Changes)), summaryLength), "")
		choices = append(choices, destination(label, names.Plain().Change(entry.Changes[0]), &auditState{user: s.user, entry: entry.Number}))
		if rules.Undoable(entry) {
			undos = append(undos, ui.Button("Undo "+label, undoControl(&auditState{user: s.user}, entry.Number)))
		}
	}
	panel.Add(
		undos,
		s.menu("See all of one change", choices),
		s.subjectPicker(discordgo.UserSelectMenu, "Filter by user", permissions.MemberSubject(s.user)),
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
	page, shown, _ := ui.Paginate(entry.Changes, s.page, listPageSize, s.Names.Change)
	names := s.namesWith(usersOf(entry, shown))
	panel := ui.Panel{Title: "Audit log", Lines: append([]string{names.Entry(entry)}, phrase.Bullets(phrase.Each(shown, names.Change))...)}
	list := &auditState{user: s.user}
	var buttons ui.Row
	if rules.Undoable(entry) {
		buttons = ui.Row{ui.Button("Undo", undoControl(list, entry.Number))}
	}
	s.finish(&panel, page, link(list), buttons...)
	return panel, nil
}

// usersOf lists an entry's author, and the members whom some of its changes are about.
func usersOf(entry permissions.Entry, changes []permissions.Change) []permissions.ID {
	changed := make([]permissions.Rule, len(changes))
	for i, change := range changes {
		changed[i] = change.Rule()
	}
	return append(analysis.MembersNamed(changed), entry.By)
}
