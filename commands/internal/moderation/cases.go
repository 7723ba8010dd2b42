package moderation

import (
	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

func (m module) view(in *ui.Input) error {
	history, err := m.cases.View(in, in.Actor, in.Int("number"))
	if err != nil {
		return err
	}
	return casePanel(in, history).Show(in.Context)
}

// shortMessage is how much of a kept message always fits in its case's embed.
const shortMessage = 200

// casePanel shows a case, with a long kept message also as a file.
func casePanel(in *ui.Input, history analysis.CaseHistory, buttons ...wording.Button) ui.Panel {
	embed := in.Names.CaseHistory(history)
	embed.Buttons = append(embed.Buttons, buttons...)
	panel := ui.PanelOf(embed)
	if in.Names.ShowsMessage(history.Case) && phrase.Length(history.Message.Text) > shortMessage {
		panel.Files = []bot.File{{Name: "message.txt", Data: []byte(history.Message.Text)}}
	}
	return panel
}

func (m module) edit(in *ui.Input) error {
	history, former, err := m.cases.EditReason(in, in.Actor, in.Int("number"), in.String("reason"))
	if err != nil {
		return err
	}
	reply := in.Names.EditedCase(history, former)
	shownToMember := history.Kind == models.CaseWarn || history.Kind == models.CaseSuspend && history.ActiveUntil > models.At(in.Actor.Now)
	if shownToMember && history.Notice == caseinfo.NoticeArrived && history.Closure == "" {
		reply.Say("The member can read the new reason in `/whoami`. For the staff alone, use `/cases note`.")
	}
	return in.Show(reply)
}

func (m module) void(in *ui.Input) error {
	history, delivery, err := m.cases.Void(in, in.Actor, in.Int("number"), in.String("reason"))
	if err != nil {
		return err
	}
	notice := wording.Embed{Title: "Voided", Colour: wording.Good, Lines: []string{"The member is not told, as they never heard of this case from the bot."}}
	if delivery != 0 {
		notice.Lines = []string{ui.Delivery(delivery)}
	}
	panel := ui.PanelOf(in.Names.CaseHistory(history))
	panel.Notice = &notice
	return panel.Show(in.Context)
}

func (m module) note(in *ui.Input) error {
	result, err := m.sanctions.Note(in, in.Actor, in.ID("user"), in.String("text"))
	if err != nil {
		return err
	}
	return in.Show(in.SanctionReply(result))
}

// decide handles Resolve or Dismiss, which take the report's number.
func (m module) decide(closure caseinfo.Closure) func(*ui.Input) error {
	return func(in *ui.Input) error {
		history, delivery, err := m.cases.CloseReport(in, in.Actor, int64(ui.IntArg(in.Context, 0)), closure)
		if err != nil {
			return err
		}
		// The reply replaces the message with the button, which may be the post that all the staff read.
		// Only one who may view cases can have it before them otherwise.
		actor, message := in.Actor, in.Interaction().Message
		if message == nil || message.Flags&discordgo.MessageFlagsEphemeral == 0 {
			return in.Show(wording.ForLog(actor.Server, actor.Policy, actor.Catalog, actor.Now).PostIn(in.Channel(), history))
		}
		panel := ui.PanelOf(in.Names.CaseHistory(history))
		panel.Notice = &wording.Embed{Title: "The reporter", Lines: []string{ui.Delivery(delivery)}}
		return panel.Show(in.Context)
	}
}
