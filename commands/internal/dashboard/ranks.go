package dashboard

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/limits"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

type ranksState struct {
	rank rules.OptionalRank // is shown in place of the list
	// The versions of what an open form shows, by which it tells its own changes from others'.
	shownName, shownDescription string
}

func (*ranksState) command() permissions.Pattern { return analysis.ConfigRanks }
func (s *ranksState) fields() []field {
	return []field{rankField('k', &s.rank), textField('a', &s.shownName), textField('b', &s.shownDescription)}
}

var _ screen = (*ranksScreen)(nil)

type ranksScreen struct {
	*request
	ranksState
}

func ranks() subcommand[*ranksScreen] {
	return subcommand[*ranksScreen]{
		description: "Create, rename, describe and delete ranks",
		open:        func(r *request) *ranksScreen { return &ranksScreen{request: r} },
		controls: map[string]func(*ranksScreen) error{
			"form": (*ranksScreen).openForm, "save": (*ranksScreen).save,
			"delete": (*ranksScreen).delete, "defaults": (*ranksScreen).restoreDefaults,
		},
	}
}

func (s *ranksScreen) draw() (ui.Panel, error) {
	if name, ok := s.Actor.Policy.RankName(s.rank.Rank); ok && s.rank.Set {
		return s.drawRank(name), nil
	}
	s.ranksState = ranksState{}
	panel := ui.Panel{Title: "Ranks"}
	panel.Say("A member has the highest rank that their roles give, and can run what needs that rank or a lower one.", "")
	defined := permissions.Rules[permissions.RankName](s.Actor.Policy)
	editable := possible(s.request, defined, func(name permissions.RankName) rules.Edit {
		return rules.ReviseRank(name.Rank, rules.Revision{Shown: rules.VersionOf(name.Name), Text: name.Name},
			rules.Revision{Shown: rules.VersionOf(name.Description), Text: "another"})
	})
	var choices []ui.Choice
	for _, name := range slices.Backward(defined) {
		line := fmt.Sprintf("**%d · %s**", name.Rank, phrase.Quote(name.Name, 50))
		if name.Description != "" {
			line += " · " + phrase.Note(name.Description, 80)
		}
		panel.Say(line)
		if slices.Contains(editable, name) {
			choices = append(choices, destination(rankLabel(name), s.Names.Plain().Note(name.Description), &ranksState{rank: rules.Some(name.Rank)}))
		}
	}
	panel.Add(s.menu("Choose a rank to rename or delete", choices))
	create := ui.Primary("Create", control(s, "form"))
	create.Disabled = len(defined) > int(permissions.MaxRank)
	s.finish(&panel, ui.Page{}, home(), create, ui.Button("Restore defaults", control(s, "defaults")))
	return panel, nil
}

func (s *ranksScreen) drawRank(name permissions.RankName) ui.Panel {
	panel := ui.Panel{Title: fmt.Sprintf("Rank %d · %s", name.Rank, phrase.Quote(name.Name, 60))}
	if name.Description != "" {
		panel.Say(phrase.Reason(name.Description), "")
	}
	var holders []string
	for _, assignment := range running[permissions.Assignment](s.request) {
		if assignment.Rank == name.Rank {
			holders = append(holders, s.Names.Subject(assignment.Subject))
		}
	}
	switch {
	case name.Rank == 0:
		panel.Say("Everyone starts with this rank, so it cannot be deleted.")
	case len(holders) == 0:
		panel.Say("Nobody holds it yet. **Roles** gives it to some.")
	default:
		panel.Say("Held by " + phrase.List(holders, 15) + ".")
	}
	buttons := ui.Row{ui.Primary("Rename or describe", control(s, "form"))}
	if name.Rank > 0 {
		buttons = append(buttons, ui.Button("Roles", link(&rolesState{rank: s.rank})), ui.Danger("Delete", control(s, "delete")))
	}
	s.finish(&panel, ui.Page{}, link(&ranksState{}), buttons...)
	return panel
}

// openForm opens the form for the state's rank, or for a new one.
func (s *ranksScreen) openForm() error {
	number := ui.Field("number", "Number", "From 1 to 10; higher ranks can do more", 2)
	name := ui.Field("name", "Name", "Helper", limits.Name)
	description := ui.Field("description", "Description", "What this rank is for", limits.Note)
	number.Required, name.Required = true, true
	description.Style = discordgo.TextInputParagraph
	if s.rank.Set {
		current, _ := s.Actor.Policy.RankName(s.rank.Rank)
		name.Value, description.Value = current.Name, current.Description
		s.shownName, s.shownDescription = rules.VersionOf(current.Name), rules.VersionOf(current.Description)
		return s.openModal(control(s, "save"), fmt.Sprintf("Rank %d", s.rank.Rank), name, description)
	}
	for rank := permissions.MaxRank; rank > 0; rank-- {
		if _, taken := s.Actor.Policy.RankName(rank); !taken {
			number.Value = fmt.Sprint(rank)
		}
	}
	return s.openModal(control(s, "save"), "New rank", number, name, description)
}

func (s *ranksScreen) save() error {
	reopen := control(&ranksState{rank: s.rank}, "form")
	return s.submitModal(reopen, s.submitForm, "number", "name", "description")
}

func (s *ranksScreen) submitForm() error {
	rank := permissions.RankName{Rank: s.rank.Rank, Name: s.String("name"), Description: s.String("description")}
	if s.rank.Set {
		if s.shownName == "" {
			return &permissions.Refusal{Reason: "That form is out of date, so nothing was saved. Open it again in /config ranks."}
		}
		name, description := rules.Revision{Shown: s.shownName, Text: rank.Name}, rules.Revision{Shown: s.shownDescription, Text: rank.Description}
		s.ranksState = ranksState{rank: s.rank}
		return s.apply(rules.ReviseRank(rank.Rank, name, description))
	}
	number, err := strconv.Atoi(s.String("number"))
	if err != nil {
		return &permissions.Refusal{Reason: fmt.Sprintf("A rank's number is a whole number from 1 to %d.", permissions.MaxRank)}
	}
	rank.Rank = permissions.Rank(number)
	return s.apply(rules.CreateRank(rank))
}

func (s *ranksScreen) delete() error {
	rank := s.rank.Rank
	p := prompt{
		title: fmt.Sprintf("Delete rank %d?", rank), confirm: control(s, "delete"), cancel: link(s),
		intro: []string{"Its roles and members lose it. Commands that need it keep its number, so nothing opens.", ""},
	}
	s.ranksState = ranksState{}
	return s.propose(rules.DeleteRank(rank), p)
}

func (s *ranksScreen) restoreDefaults() error {
	return s.propose(rules.RestoreDefaultRanks(), prompt{
		title: "Restore the default ranks?", confirm: control(s, "defaults"), cancel: link(s),
		intro: []string{"Ranks 0 to 7 get their first names and descriptions back. Higher ranks stay, and everyone keeps theirs.", ""},
	})
}
