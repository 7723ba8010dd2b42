package dashboard

import (
	"cmp"
	"slices"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

func doctor() screen {
	return screen{name: doctorScreen, description: "Check the rules for mistakes", draw: (*visit).drawDoctor}
}

func (v *visit) drawDoctor() (ui.Panel, error) {
	findings := append(v.setting().Examine(v.Names), analysis.ExamineBot(v.Names, v.d.Self, v.d.Usage)...)
	troubles, err := v.d.keeper.Troubles(v, v.Server, v.Policy)
	if err != nil {
		return ui.Panel{}, err
	}
	for _, trouble := range troubles {
		findings = append(findings, analysis.Finding{
			Problem: "The Discord permissions of " + v.Names.Channel(trouble.Channel) + " have drifted from its rule, lock or suspensions.",
			Cure:    cmp.Or(trouble.Obstacle, "Open the channel in `/config channels` and press **Repair**."),
		})
	}
	problems := slices.DeleteFunc(slices.Clone(findings), func(f analysis.Finding) bool { return f.Minor })
	notes := slices.DeleteFunc(findings, func(f analysis.Finding) bool { return !f.Minor })

	panel := ui.Panel{Title: "Doctor: " + phrase.Count(len(problems), "problem") + ", " + phrase.Count(len(notes), "note"), Colour: ui.Careful}
	if len(problems) == 0 {
		panel.Colour = ui.Good
		panel.Say("The rules make sense, and the bot has what it needs.", "")
	}
	page, _, lines := ui.Paginate(append(problems, notes...), v.at.page, listPageSize, func(f analysis.Finding) string {
		mark := "⚠️ "
		if f.Minor {
			mark = "ℹ️ "
		}
		return mark + f.Problem + "\n→ " + f.Cure + "\n"
	})
	panel.Say(lines...)
	v.close(&panel, page, home())
	return panel, nil
}
