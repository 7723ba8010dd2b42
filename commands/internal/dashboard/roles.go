package dashboard

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

func roles() screen {
	return screen{
		name: rolesScreen, description: "Give ranks to roles", draw: (*visit).drawRoles, typed: (*visit).typedRoles,
		options: []ui.Option{
			ui.Opt(discordgo.ApplicationCommandOptionRole, "role", "The role"),
			ui.Completed("rank", "Its rank, or none"),
		},
		controls: controls{"add": (*visit).addRoles, "remove": (*visit).removeRoles, "rank": (*visit).chooseRank},
	}
}

func (v *visit) typedRoles() (err error) {
	v.at.subject = permissions.Subject{ID: v.ID("role"), Role: v.ID("role") != 0}
	typed := v.String("rank")
	switch {
	case typed == "":
	case v.at.subject.ID != 0:
		return v.assign(typed)
	default:
		if v.at.rank, err = v.rank(typed); err != nil {
			return err
		}
	}
	return v.show()
}

// chooseRank handles the menu of a role's or a member's permanent rank.
func (v *visit) chooseRank() error { return v.assign(v.value()) }

// assign gives the state's subject a permanent rank, or takes it away.
func (v *visit) assign(typed string) error {
	rank, err := v.rank(typed)
	if err != nil {
		return err
	}
	rule := permissions.Assignment{Subject: v.at.subject, Rank: rank.Rank}
	return v.apply(func(d *permissions.Draft) error {
		switch {
		case rank.Rank > 0:
			return d.Put(rule)
		case rank.set && d.Base().Rule(rule.Key()) == nil:
			return bot.Errorf("Giving rank 0 would have no effect: everyone has it, and the highest rank counts. To take commands away, deny them in `/config overrides`.")
		}
		return remove(rule)(d)
	})
}

// permanentRank returns the rank that is assigned to the state's subject for good.
func (v *visit) permanentRank() maybeRank {
	assignment, ok := v.Policy.Rule(permissions.Assignment{Subject: v.at.subject}.Key()).(permissions.Assignment)
	return maybeRank{assignment.Rank, ok}
}

func (v *visit) rolesOf(rank permissions.Rank) (subjects []permissions.Subject) {
	for _, assignment := range v.assignments(true) {
		if assignment.Rank == rank {
			subjects = append(subjects, assignment.Subject)
		}
	}
	return subjects
}

func (v *visit) drawRoles() (ui.Panel, error) {
	if v.at.subject.ID != 0 {
		return v.drawRole(), nil
	}
	if _, defined := v.Policy.RankName(v.at.rank.Rank); defined && v.at.rank.Rank > 0 {
		return v.drawRolesOfRank(), nil
	}
	v.at = state{}
	panel := ui.Panel{Title: "Roles"}
	if len(v.assignments(true)) == 0 {
		panel.Say("No role has a rank yet. Choose a rank below, then pick the roles that should have it.", "")
	}
	var choices []ui.Choice
	for _, name := range slices.Backward(permissions.Rules[permissions.RankName](v.Policy)) {
		subjects := v.rolesOf(name.Rank)
		holders := cmp.Or(phrase.Fit(phrase.Each(subjects, v.Names.Subject), 170), "no roles")
		if name.Rank == 0 {
			holders = "everyone else"
		} else {
			choices = append(choices, destination(rankLabel(name), phrase.Count(len(subjects), "role"), state{rank: some(name.Rank)}))
		}
		panel.Say(fmt.Sprintf("**%d · %s**: %s", name.Rank, phrase.Quote(name.Name, 40), holders))
	}
	panel.Add(v.menu("Choose a rank to add or remove roles", choices), v.subjectPicker(discordgo.RoleSelectMenu, "Or choose a role to set its rank"))
	// Discord's picker does not offer @everyone.
	v.close(&panel, ui.Page{}, home(), ui.Button("@everyone", v.up(state{subject: permissions.RoleSubject(v.Guild())})))
	return panel, nil
}

func (v *visit) drawRole() ui.Panel {
	role, rank := v.Names.Subject(v.at.subject), v.permanentRank()
	panel := ui.Panel{Title: "Role", Lines: []string{role + " has no rank. Choose one below."}}
	if rank.set {
		panel.Lines = []string{role + " has " + v.Names.Rank(rank.Rank) + "."}
	}
	if v.at.subject.ID == v.Guild() {
		panel.Say("Every member holds this role, so nobody can be below its rank.")
	}
	panel.Add(v.rankMenu("Set its rank", "rank", 1, rank.set))
	v.close(&panel, ui.Page{}, v.up(state{}))
	return panel
}

// drawRolesOfRank adds and removes in separate controls: one picker for the
// whole set would drop every role past the 25 that it can hold.
func (v *visit) drawRolesOfRank() ui.Panel {
	page, shown, lines := ui.Paginate(v.rolesOf(v.at.rank.Rank), v.at.page, ui.MaxChoices, v.Names.Subject)
	panel := ui.Panel{Title: "Roles of " + v.Names.Rank(v.at.rank.Rank), Lines: phrase.Bullets(lines)}
	if len(shown) == 0 {
		panel.Say("No role has this rank yet. Pick some below.")
	}
	panel.Say("", "A role has one rank, so adding it here takes it from any other.")
	panel.Add(
		ui.Picker{Kind: discordgo.RoleSelectMenu, Placeholder: "Add roles", CustomID: v.control("add", v.at), Many: true}.Row(),
		ui.MultiMenu("Remove roles", v.control("remove", v.at), v.subjectChoices(shown)),
	)
	v.close(&panel, page, v.up(state{}))
	return panel
}

// subjectChoices makes options whose values are the subjects' IDs.
func (v *visit) subjectChoices(subjects []permissions.Subject) (choices []ui.Choice) {
	for _, subject := range subjects {
		choices = append(choices, ui.Choice{Label: v.Names.Plain().Subject(subject), Value: subject.ID.String()})
	}
	return choices
}

func (v *visit) addRoles() error {
	var rules []permissions.Rule
	for _, id := range snowflake.FromAll(v.Values()) {
		if !v.Subject(id).Role {
			return bot.Errorf("One of those roles no longer exists.")
		}
		rules = append(rules, permissions.Assignment{Subject: permissions.RoleSubject(id), Rank: v.at.rank.Rank})
	}
	return v.apply(put(rules...))
}

func (v *visit) removeRoles() error {
	chosen := snowflake.FromAll(v.Values())
	return v.apply(func(d *permissions.Draft) error {
		d.Remove(func(rule permissions.Rule) bool {
			a, ok := rule.(permissions.Assignment)
			return ok && a.Subject.Role && a.Rank == v.at.rank.Rank && slices.Contains(chosen, a.Subject.ID)
		})
		return nil
	})
}
