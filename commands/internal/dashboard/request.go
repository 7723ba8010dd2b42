package dashboard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// request is one command or click on a screen.
type request struct {
	*ui.Input
	*dashboard
	screen screen

	confirmation rules.Confirmation // of the preview whose Confirm was pressed
	notice       *wording.Embed     // what the request did, shown above the screen
	saved        int64              // the audit entry that it made, which Undo takes back
}

// show draws the screen.
func (r *request) show() error {
	panel, err := r.screen.draw()
	if err != nil {
		return err
	}
	panel.Notice = r.notice
	return panel.Show(r.Context)
}

// control returns the custom ID for a control of a screen in a state.
func control(at state, name string) string { return bot.CustomID(at.command(), name, args(at)...) }

// link returns the custom ID for a button that opens a screen in a state.
func link(at state) string { return control(at, "show") }

// withArg adds an argument to a custom ID, in place of any with the same letter.
func withArg(customID string, letter byte, text string) string {
	parts := strings.Split(customID, "/")
	others := slices.DeleteFunc(parts[2:], func(arg string) bool { return arg[0] == letter })
	return strings.Join(slices.Concat(parts[:2], others, []string{string(letter) + text}), "/")
}

// home is the custom ID that opens the overview.
func home() string { return link(overviewState{}) }

// finish ends a panel with its page number and its last row: the given buttons,
// those for paging, Undo after an edit, and Back.
func (r *request) finish(panel *ui.Panel, page ui.Page, back string, buttons ...discordgo.MessageComponent) {
	row := append(ui.Row(buttons), page.Buttons(func(index int) string {
		return withArg(link(r.screen), pageLetter, formatNumber(int64(index)))
	})...)
	if r.saved != 0 {
		row = append(row, ui.Button("Undo", undoControl(r.screen, r.saved)))
	}
	panel.Footer = page.Footer()
	panel.Add(append(row, ui.Button("Back", back)))
}

// destination is an option of a menu that leads elsewhere on the screen.
func destination(label, description string, at state) ui.Choice {
	return ui.Choice{Label: label, Description: description, Value: "/" + strings.Join(args(at), "/")}
}

// menu returns a menu of destinations.
func (r *request) menu(placeholder string, destinations []ui.Choice) ui.Row {
	return ui.Menu(placeholder, bot.CustomID(r.screen.command(), "go"), destinations)
}

// follow goes to the destination that was chosen.
func (r *request) follow() error {
	if err := r.readArgs(strings.FieldsFunc(r.value(), func(c rune) bool { return c == '/' })); err != nil {
		return err
	}
	return r.show()
}

// subjectPicker returns a picker for the screen's control "who".
func (r *request) subjectPicker(kind discordgo.SelectMenuType, placeholder string, chosen permissions.Subject) ui.Row {
	picker := ui.Picker{Kind: kind, Placeholder: placeholder, CustomID: control(r.screen, "who")}
	// Discord can show neither a deleted role nor @everyone.
	if r.Actor.Subject(chosen.ID) == chosen && chosen.ID != r.Guild() {
		picker.Chosen, picker.Role = chosen.ID, chosen.Role
	}
	return picker.Row()
}

// channelPicker returns a picker for one of the screen's controls.
func (r *request) channelPicker(name, placeholder string, chosen permissions.ID, types ...discordgo.ChannelType) ui.Row {
	if _, err := r.Actor.VisibleChannel(chosen); err != nil {
		chosen = 0
	}
	return ui.Picker{Kind: discordgo.ChannelSelectMenu, Placeholder: placeholder, CustomID: control(r.screen, name), Channels: types, Chosen: chosen}.Row()
}

// subjectChoices makes options whose values are the subjects' IDs.
func (r *request) subjectChoices(subjects []permissions.Subject) (choices []ui.Choice) {
	for _, subject := range subjects {
		choices = append(choices, ui.Choice{Label: r.Names.Plain().Subject(subject), Value: subject.ID.String()})
	}
	return choices
}

func rankLabel(name permissions.RankName) string {
	return fmt.Sprintf("%d · %s", name.Rank, name.Name)
}

// rankMenu returns a menu of the ranks from lowest up and, if there is one to
// clear, None. Nothing is preselected, since that would hide the placeholder.
func (r *request) rankMenu(name, placeholder string, lowest permissions.Rank, clearable bool) ui.Row {
	var choices []ui.Choice
	for _, rank := range permissions.Rules[permissions.RankName](r.Actor.Policy) {
		if rank.Rank >= lowest {
			choices = append(choices, ui.Choice{Label: rankLabel(rank), Description: r.Names.Plain().Note(rank.Description), Value: fmt.Sprint(rank.Rank)})
		}
	}
	if clearable {
		choices = append(choices, ui.Choice{Label: "None", Description: "Remove the rank that is set here", Value: rules.NoRank})
	}
	return ui.Menu(placeholder, control(r.screen, name), choices)
}
