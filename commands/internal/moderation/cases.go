package moderation

import "github.com/rankgate/rankgate/commands/internal/ui"

func (m module) view(in *ui.Input) error {
	history, err := m.cases.View(in, in.Actor, in.Int("number"))
	if err != nil {
		return err
	}
	return in.Show(in.Names.CaseHistory(history))
}

func (m module) edit(in *ui.Input) error {
	history, former, err := m.cases.EditReason(in, in.Actor, in.Int("number"), in.String("reason"))
	if err != nil {
		return err
	}
	return in.Show(in.Names.EditedCase(history, former))
}
