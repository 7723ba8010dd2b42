package dashboard

import (
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/permissions"
)

// visit is one interaction with a screen.
type visit struct {
	*ui.Scene
	d      *dashboard
	screen screen
	at     state

	notice *ui.Panel // what the visit did, shown above the screen
	saved  int64     // the audit entry that it made, which Undo takes back
}

// show draws the screen.
func (v *visit) show() error {
	panel, err := v.screen.draw(v)
	if err != nil {
		return err
	}
	panel.Notice = v.notice
	return panel.Show(v.Context)
}

// control returns the custom ID for a control of this screen.
func (v *visit) control(name string, at state) string {
	return bot.CustomID(v.screen.name, name, at.args()...)
}

// link returns the custom ID for a button that opens a screen, which is gated as that screen.
func link(screen permissions.Pattern, at state) string {
	return bot.CustomID(screen, "show", at.args()...)
}

// up returns the custom ID that opens this screen elsewhere.
func (v *visit) up(at state) string { return link(v.screen.name, at) }

// home is the custom ID that opens the overview.
func home() string { return link(overviewScreen, state{}) }

// close ends a panel with its page number and its last row: the given buttons,
// those for paging, Undo after an edit, and Back.
func (v *visit) close(panel *ui.Panel, page ui.Page, back string, buttons ...discordgo.MessageComponent) {
	row := append(ui.Row(buttons), page.Buttons(func(index int) string {
		at := v.at
		at.page = index
		return v.up(at)
	})...)
	if v.saved != 0 {
		at := v.at
		at.undo = v.saved
		row = append(row, ui.Button("Undo", v.control("undo", at)))
	}
	panel.Footer = page.Footer()
	panel.Add(append(row, ui.Button("Back", back)))
}

// destination is an option of a menu that leads elsewhere on the screen.
func destination(label, description string, at state) ui.Choice {
	return ui.Choice{Label: label, Description: description, Value: "/" + strings.Join(at.args(), "/")}
}

// menu returns a menu of destinations.
func (v *visit) menu(placeholder string, destinations []ui.Choice) ui.Row {
	return ui.Menu(placeholder, v.control("go", state{}), destinations)
}

// follow goes to the destination that was chosen.
func (v *visit) follow() (err error) {
	if v.at, err = v.parseState(strings.FieldsFunc(v.value(), func(r rune) bool { return r == '/' })); err != nil {
		return err
	}
	return v.show()
}

// value returns what was chosen in a select for one thing, if anything.
func (v *visit) value() string {
	if len(v.Values()) == 0 {
		return ""
	}
	return v.Values()[0]
}

// subjectPicker returns a picker that sets the state's subject.
func (v *visit) subjectPicker(kind discordgo.SelectMenuType, placeholder string) ui.Row {
	picker := ui.Picker{Kind: kind, Placeholder: placeholder, CustomID: v.control("who", v.at)}
	if s := v.at.subject; v.Subject(s.ID) == s && s.ID != v.Guild() { // Discord can show neither a deleted role nor @everyone
		picker.Chosen, picker.Role = s.ID, s.Role
	}
	return picker.Row()
}

func (v *visit) pickSubject() (err error) {
	id := snowflake.From(v.value())
	if v.screen.name == auditScreen { // where it is only a filter
		v.at.subject = permissions.MemberSubject(id)
	} else if v.at.subject, err = v.subject(id); err != nil {
		return err
	}
	v.at.page = 0
	return v.show()
}

// scopePicker returns a picker that sets the state's scope.
func (v *visit) scopePicker(placeholder string, types ...discordgo.ChannelType) ui.Row {
	return v.channelPicker(placeholder, v.control("where", v.at), v.at.scope, types)
}

func (v *visit) channelPicker(placeholder, customID string, chosen permissions.ID, types []discordgo.ChannelType) ui.Row {
	if _, err := v.Scope(chosen); err != nil {
		chosen = 0
	}
	return ui.Picker{Kind: discordgo.ChannelSelectMenu, Placeholder: placeholder, CustomID: customID, Channels: types, Chosen: chosen}.Row()
}

func (v *visit) pickScope() (err error) {
	if v.at.scope, err = v.scope(snowflake.From(v.value())); err != nil {
		return err
	}
	v.at.page = 0
	return v.show()
}
