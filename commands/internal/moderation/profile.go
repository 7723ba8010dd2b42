package moderation

import (
	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/wording"
)

func (m module) profile(in *ui.Input) (err error) {
	name := in.String("name")
	if name == "" {
		name, err = m.sanctions.Signature(in, in.Actor)
	} else {
		err = m.sanctions.SetSignature(in, in.Actor, name)
	}
	if err != nil {
		return err
	}
	return showProfile(in, name)
}

func (m module) clearProfile(in *ui.Input) error {
	if err := m.sanctions.SetSignature(in, in.Actor, ""); err != nil {
		return err
	}
	return showProfile(in, "")
}

func showProfile(in *ui.Input, name string) error {
	panel := ui.Panel{Title: "Your moderator profile"}
	panel.Say("Your DMs to members are signed **"+wording.Signature(name)+"**.",
		"Members never see your account. Cases and the audit log do.")
	if name == "" {
		panel.Say("To sign with a name, run `/modprofile name:`.")
	} else {
		panel.Add(ui.Row{ui.Danger("Clear", bot.CustomID(in.Request().Command.Name, "clear"))})
	}
	return panel.Show(in.Context)
}
