package dashboard

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// rolesState shows one role, or else the roles of one rank, or else all ranks.
type rolesState struct {
	role permissions.ID
	rank rules.OptionalRank
	page int
}

func (*rolesState) command() permissions.Pattern { return analysis.ConfigRoles }

func (s *rolesState) fields() []field {
	return []field{numberField('r', &s.role), rankField('k', &s.rank), pageField(&s.page)}
}

var _ screen = (*rolesScreen)(nil)

type rolesScreen struct {
	*request
	rolesState
}

func roles() subcommand[*rolesScreen] {
	return subcommand[*rolesScreen]{
		description: "Give ranks to roles",
		options: []ui.Option{
			ui.Opt(discordgo.ApplicationCommandOptionRole, "role", "The role"),
			ui.Completed("rank", "Its rank, or none"),
		},
		open:  func(r *request) *rolesScreen { return &rolesScreen{request: r} },
		typed: (*rolesScreen).typed,
		controls: map[string]func(*rolesScreen) error{
			"who":    (*rolesScreen).pickRole,
			"rank":   func(s *rolesScreen) error { return s.assign(permissions.RoleSubject(s.role), s.value()) },
			"add":    func(s *rolesScreen) error { return s.apply(rules.AddRoles(s.rank.Rank, s.allPicked())) },
			"remove": func(s *rolesScreen) error { return s.apply(rules.RemoveRoles(s.rank.Rank, s.allPicked())) },
		},
	}
}

func (s *rolesScreen) typed() (err error) {
	s.role = s.ID("role")
	switch typed := s.String("rank"); {
	case typed == "":
	case s.role != 0:
		return s.assign(permissions.RoleSubject(s.role), typed)
	default:
		if s.rank, err = s.readRank(typed); err != nil {
			return err
		}
	}
	return s.show()
}

func (s *rolesScreen) pickRole() error {
	s.rolesState = rolesState{role: s.picked()}
	return s.show()
}

func (s *rolesScreen) rolesOf(rank permissions.Rank) (subjects []permissions.Subject) {
	for _, assignment := range s.roleAssignments() {
		if assignment.Rank == rank {
			subjects = append(subjects, assignment.Subject)
		}
	}
	return subjects
}

func (s *rolesScreen) draw() (ui.Panel, error) {
	if s.role != 0 {
		return s.drawRole(), nil
	}
	if _, defined := s.Actor.Policy.RankName(s.rank.Rank); defined && s.rank.Rank > 0 {
		return s.drawRolesOfRank(), nil
	}
	s.rolesState = rolesState{}
	panel := ui.Panel{Title: "Roles"}
	if len(s.roleAssignments()) == 0 {
		panel.Say("No role has a rank yet. Choose a rank below, then pick the roles that should have it.", "")
	}
	assignable := s.ranksFor(1, func(rank rules.OptionalRank) rules.Edit {
		return rules.Assign(permissions.RoleSubject(rules.Somebody), rank)
	})
	var choices []ui.Choice
	for _, name := range slices.Backward(permissions.Rules[permissions.RankName](s.Actor.Policy)) {
		subjects := s.rolesOf(name.Rank)
		holders := cmp.Or(phrase.Fit(phrase.Each(subjects, s.Names.Subject), 170), "no roles")
		if name.Rank == 0 {
			holders = "everyone else"
		} else if slices.Contains(assignable, name) || len(subjects) > 0 && name.Rank < s.Actor.Rank() {
			choices = append(choices, destination(rankLabel(name), phrase.Count(len(subjects), "role"), &rolesState{rank: rules.Some(name.Rank)}))
		}
		panel.Say(fmt.Sprintf("**%d · %s**: %s", name.Rank, phrase.Quote(name.Name, 40), holders))
	}
	panel.Add(
		s.menu("Choose a rank to add or remove roles", choices),
		s.subjectPicker(discordgo.RoleSelectMenu, "Or choose a role to set its rank", permissions.Subject{}),
	)
	// Discord's picker does not offer @everyone.
	s.finish(&panel, ui.Page{}, home(), ui.Button("@everyone", link(&rolesState{role: s.Guild()})))
	return panel, nil
}

func (s *rolesScreen) drawRole() ui.Panel {
	subject := permissions.RoleSubject(s.role)
	name, rank := s.Names.Subject(subject), s.permanentRank(subject)
	panel := ui.Panel{Title: "Role: " + name}
	if rank.Set {
		panel.Say(name + " has " + s.Names.Rank(rank.Rank) + ".")
	} else {
		panel.Say(name + " has no rank. Choose one below.")
	}
	if s.role == s.Guild() {
		panel.Say("Every member holds this role, so nobody can be below its rank.")
	}
	panel.Add(s.rankMenu("rank", "Set its rank", 1, rank.Set, func(rank rules.OptionalRank) rules.Edit { return rules.Assign(subject, rank) }))
	s.finish(&panel, ui.Page{}, link(&rolesState{}))
	return panel
}

// drawRolesOfRank adds and removes in separate controls: one picker for the
// whole set would drop every role past the 25 that it can hold.
func (s *rolesScreen) drawRolesOfRank() ui.Panel {
	page, shown, lines := ui.Paginate(s.rolesOf(s.rank.Rank), s.page, ui.MaxChoices, s.Names.Subject)
	panel := ui.Panel{Title: "Roles of " + s.Names.Rank(s.rank.Rank), Lines: phrase.Bullets(lines)}
	if len(shown) == 0 {
		panel.Say("No role has this rank yet. Pick some below.")
	}
	var choices []ui.Choice
	for _, role := range shown {
		choices = append(choices, ui.Choice{Label: s.Names.Plain().Subject(role), Value: role.ID.String()})
	}
	panel.Say("", "A role has one rank, so adding it here takes it from any other.")
	panel.Add(
		ui.Picker{Kind: discordgo.RoleSelectMenu, Placeholder: "Add roles", CustomID: control(s, "add"), Many: true}.Row(),
		ui.MultiMenu("Remove roles", control(s, "remove"), choices),
	)
	s.finish(&panel, page, link(&rolesState{}))
	return panel
}
