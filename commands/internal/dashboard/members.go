package dashboard

import (
	"fmt"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/permissions"
)

const listPageSize = 15

func members() screen {
	return screen{
		name: membersScreen, description: "Give one member a rank, for good or for a while", draw: (*visit).drawMembers, typed: (*visit).typedMembers,
		options: []ui.Option{ui.User("user", "The member"), ui.Completed("rank", "Their rank, or none"), ui.DurationOption("How long they have it")},
		controls: controls{
			"rank": (*visit).chooseRank, "form": (*visit).openLoanForm, "lend": (*visit).lendRank, "end": (*visit).endLoan,
		},
	}
}

func (v *visit) typedMembers() error {
	if err := v.readItem("user"); err != nil {
		return err
	}
	typed := v.String("rank")
	rank, err := v.rank(typed)
	switch {
	case typed == "":
		return v.showUnused("`user` and `rank`", "duration")
	case err != nil:
		return err
	case v.at.subject.ID == 0:
		v.at.rank = rank
		return v.showUnused("`user` and `rank`", "duration")
	case !rank.set:
		if err := v.refuseDuration("give them rank 0 with that duration"); err != nil {
			return err
		}
		return v.apply(remove(permissions.Assignment{Subject: v.at.subject}, v.loan()))
	case v.String("duration") != "":
		return v.lendRank()
	}
	return v.assign(typed)
}

// loan has the key of the member's expiring rank.
func (v *visit) loan() permissions.Assignment {
	return permissions.Assignment{Subject: v.at.subject, Expires: v.Now}
}

func (v *visit) drawMembers() (ui.Panel, error) {
	if v.at.subject.ID != 0 {
		return v.drawMember(), nil
	}
	all := slices.DeleteFunc(v.assignments(false), func(a permissions.Assignment) bool { return v.at.rank.set && a.Rank != v.at.rank.Rank })
	page, shown, lines := ui.Paginate(all, v.at.page, listPageSize, func(a permissions.Assignment) string { return v.Names.Rule(a) })
	panel := ui.Panel{Title: "Members", Lines: []string{"A member can have a rank of their own, for good or for a while, beside what their roles give.", ""}}
	if len(all) == 0 {
		panel.Say("There are none to show. Choose a member below to give them one.")
	}
	// Discord's picker offers only those who are still in the server.
	var choices []ui.Choice
	for i, assignment := range shown {
		panel.Say(fmt.Sprintf("%d. %s", i+1, lines[i]))
		at := state{subject: assignment.Subject, page: i} // the page is unused, but keeps a member's two lines apart
		choices = append(choices, destination(fmt.Sprintf("Line %d", i+1), v.Names.Plain().Rule(assignment), at))
	}
	panel.Add(v.subjectPicker(discordgo.UserSelectMenu, "Choose a member"), v.menu("Or open a line above", choices))
	v.close(&panel, page, home())
	return panel, nil
}

func (v *visit) drawMember() ui.Panel {
	v.at = state{subject: v.at.subject}
	member, rank := v.Names.Subject(v.at.subject), v.permanentRank()
	panel := ui.Panel{Title: "Member", Lines: []string{member + " has no permanent rank of their own."}}
	if rank.set {
		panel.Lines = []string{member + " has " + v.Names.Rank(rank.Rank) + " for good."}
	}
	buttons := ui.Row{ui.Primary("Temporary rank", v.control("form", v.at))}
	if loan := v.Policy.Rule(v.loan().Key()); permissions.Holds(loan, v.Now) {
		panel.Lines = []string{v.Names.Rule(loan) + ". After that, " + panel.Lines[0]}
		buttons = append(buttons, ui.Danger("End temporary rank", v.control("end", v.at)))
	}
	panel.Say("If a role gives them a higher rank, that counts.")
	panel.Add(v.rankMenu("Set their permanent rank", "rank", 1, rank.set))
	v.close(&panel, ui.Page{}, v.up(state{}), buttons...)
	return panel
}

func (v *visit) openLoanForm() error {
	rank := ui.Field("rank", "Rank", "Its number or its name", 100)
	duration := ui.Field("duration", "Duration", "Such as 2h, 3 days or 1w", 100)
	rank.Required, duration.Required = true, true
	return v.Modal(v.control("lend", v.at), "Temporary rank", rank, duration)
}

func (v *visit) lendRank() error {
	rank, err := v.rank(v.String("rank"))
	if err != nil {
		return err
	}
	expires, err := ui.Expiry(v.Context, v.Now)
	switch {
	case err != nil:
		return err
	case !rank.set:
		return bot.Errorf("To set their own rank aside for a while, give them rank 0.")
	case expires.IsZero():
		return bot.Errorf("Say how long they have the rank, such as `2h` or `3 days`.")
	case rank.Rank == 0 && !v.permanentRank().set:
		return bot.Errorf("A temporary rank 0 would have no effect: it stands in for a member's own rank, and they have none. Ranks from roles still count.")
	}
	return v.apply(put(permissions.Assignment{Subject: v.at.subject, Rank: rank.Rank, Expires: expires}))
}

func (v *visit) endLoan() error { return v.apply(remove(v.loan())) }
