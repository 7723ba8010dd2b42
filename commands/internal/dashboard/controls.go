package dashboard

import (
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/permissions"
)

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

// finish ends a panel with its page number and its last buttons: the given ones, those
// for paging, Undo after an edit, and Back unless that is empty.
func (r *request) finish(panel *ui.Panel, page ui.Page, back string, buttons ...discordgo.MessageComponent) {
	paging := page.Buttons(func(index int) string { return withArg(link(r.screen), pageLetter, formatNumber(int64(index))) })
	var undo, leave ui.Row
	if r.saved != 0 {
		undo = ui.Row{ui.Button("Undo", undoControl(r.screen, r.saved))}
	}
	if back != "" {
		leave = ui.Row{ui.Button("Back", back)}
	}
	room := (ui.MaxRows - len(panel.Rows)) * ui.MaxButtons
	all := slices.Concat(buttons, paging, undo, leave)
	if len(all) > room { // the audit log can undo too
		all = slices.Concat(buttons, paging, leave)
	}
	if len(all) > room { // Back and Next reach the earlier pages too
		all = slices.Concat(buttons, paging[1:], leave)
	}
	panel.Footer = page.Footer()
	panel.Add(slices.Collect(slices.Chunk(all, ui.MaxButtons))...)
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
