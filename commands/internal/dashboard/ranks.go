package dashboard

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

func ranks() screen {
	return screen{
		name: ranksScreen, description: "Create, rename, describe and delete ranks", draw: (*visit).drawRanks,
		controls: controls{
			"form": (*visit).openRankForm, "save": (*visit).saveRank,
			"delete": (*visit).deleteRank, "defaults": (*visit).restoreRanks,
		},
	}
}

func (v *visit) drawRanks() (ui.Panel, error) {
	if name, ok := v.Policy.RankName(v.at.rank.Rank); ok && v.at.rank.set {
		return v.drawRank(name), nil
	}
	v.at = state{}
	panel := ui.Panel{Title: "Ranks", Lines: []string{"A member has the highest rank that their roles give, and can run what needs that rank or a lower one.", ""}}
	var choices []ui.Choice
	for _, name := range slices.Backward(permissions.Rules[permissions.RankName](v.Policy)) {
		line := fmt.Sprintf("**%d · %s**", name.Rank, phrase.Quote(name.Name, 50))
		if name.Description != "" {
			line += " · " + phrase.Quote(name.Description, 80)
		}
		panel.Say(line)
		choices = append(choices, destination(rankLabel(name), name.Description, state{rank: some(name.Rank)}))
	}
	panel.Add(v.menu("Choose a rank to rename or delete", choices))
	create := ui.Primary("Create", v.control("form", state{}))
	create.Disabled = len(choices) > int(permissions.MaxRank)
	v.close(&panel, ui.Page{}, home(), create, ui.Button("Restore defaults", v.control("defaults", state{})))
	return panel, nil
}

func (v *visit) drawRank(name permissions.RankName) ui.Panel {
	panel := ui.Panel{Title: fmt.Sprintf("Rank %d · %s", name.Rank, phrase.Quote(name.Name, 60))}
	if name.Description != "" {
		panel.Say(phrase.Escape(name.Description), "")
	}
	var holders []string
	for _, assignment := range running[permissions.Assignment](v) {
		if assignment.Rank == name.Rank {
			holders = append(holders, v.Names.Subject(assignment.Subject))
		}
	}
	buttons := ui.Row{ui.Primary("Rename or describe", v.control("form", v.at))}
	switch {
	case name.Rank == 0:
		panel.Say("Everyone starts with this rank, so it cannot be deleted.")
	case len(holders) == 0:
		panel.Say("Nobody holds it yet. **Roles** gives it to some.")
	default:
		panel.Say("Held by " + phrase.List(holders, 15) + ".")
	}
	if name.Rank > 0 {
		buttons = append(buttons, ui.Button("Roles", link(rolesScreen, v.at)), ui.Danger("Delete", v.control("delete", v.at)))
	}
	v.close(&panel, ui.Page{}, v.up(state{}), buttons...)
	return panel
}

// openRankForm opens the form for the state's rank, or for a new one.
func (v *visit) openRankForm() error {
	number := ui.Field("number", "Number", "From 1 to 10; higher ranks can do more", 2)
	name := ui.Field("name", "Name", "Helper", 100)
	description := ui.Field("description", "Description", "What this rank is for", 500)
	number.Required, name.Required, description.Style = true, true, discordgo.TextInputParagraph
	if v.at.rank.set {
		current, _ := v.Policy.RankName(v.at.rank.Rank)
		name.Value, description.Value = current.Name, current.Description
		return v.Modal(v.control("save", v.at), fmt.Sprintf("Rank %d", v.at.rank.Rank), name, description)
	}
	for rank := permissions.MaxRank; rank > 0; rank-- {
		if _, taken := v.Policy.RankName(rank); !taken {
			number.Value = fmt.Sprint(rank)
		}
	}
	return v.Modal(v.control("save", v.at), "New rank", number, name, description)
}

// saveRank hands back a description that it refuses, since the form is gone.
func (v *visit) saveRank() error {
	err := v.writeRank()
	if refusal, ok := errors.AsType[*permissions.Refusal](err); ok && v.String("description") != "" {
		refusal.Reason += " Your description was: " + v.String("description")
	}
	return err
}

func (v *visit) writeRank() error {
	rule := permissions.RankName{Rank: v.at.rank.Rank, Name: v.String("name"), Description: v.String("description")}
	if v.at.rank.set {
		return v.apply(put(rule))
	}
	number, err := strconv.Atoi(v.String("number"))
	if err != nil {
		return &permissions.Refusal{Reason: fmt.Sprintf("A rank's number is a whole number from 1 to %d.", permissions.MaxRank)}
	}
	rule.Rank = permissions.Rank(number)
	return v.apply(func(d *permissions.Draft) error {
		if _, taken := d.Base().RankName(rule.Rank); taken {
			return &permissions.Refusal{Reason: "There already is a " + v.Names.Plain().Rank(rule.Rank) + ". Choose a free number, or rename that rank."}
		}
		return d.Put(rule)
	})
}

func (v *visit) deleteRank() error {
	return v.propose(proposal{
		edit:  v.edit(remove(permissions.RankName{Rank: v.at.rank.Rank})),
		title: fmt.Sprintf("Delete rank %d?", v.at.rank.Rank), control: "delete", cancel: v.up(state{rank: v.at.rank}),
		intro: []string{"Its roles and members lose it. Commands that need it keep its number, so nothing opens.", ""},
	})
}

func (v *visit) restoreRanks() error {
	return v.propose(proposal{
		edit:  v.edit(put(permissions.DefaultRanks()...)),
		title: "Restore the default ranks?", control: "defaults", cancel: v.up(state{}),
		intro: []string{"Ranks 0 to 7 get their first names and descriptions back. Higher ranks stay, and everyone keeps theirs.", ""},
	})
}
