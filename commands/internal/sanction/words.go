package sanction

import (
	"fmt"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

const summaryLength = 100

// namesOf names a kind of case, and says what it does to a user.
func namesOf(kind models.CaseKind) (name, done string) {
	switch kind {
	case models.CaseBan:
		return "Ban", "banned"
	case models.CaseUnban:
		return "Unban", "unbanned"
	case models.CaseKick:
		return "Kick", "kicked"
	case models.CaseTimeout:
		return "Timeout", "timed out"
	case models.CaseUntimeout:
		return "Timeout lifted", "released from a timeout"
	case models.CaseWarn:
		return "Warning", "warned"
	case models.CaseSuspend:
		return "Suspension", "suspended"
	case models.CaseUnsuspend:
		return "Suspension lifted", "released from a suspension"
	}
	return "Report", "reported"
}

// heading names a case's kind if it is done, and otherwise what became of the command.
func heading(c models.Case) string {
	switch c.State {
	case models.CasePending:
		return "Pending /" + string(c.Kind)
	case models.CaseFailed:
		return "Failed /" + string(c.Kind)
	}
	name, _ := namesOf(c.Kind)
	return name
}

func title(c models.Case) string { return fmt.Sprintf("Case #%d · %s", c.Number, heading(c)) }

// deed words a case's action, such as "suspended in #art until Friday".
func deed(names wording.Names, c models.Case) string {
	_, done := namesOf(c.Kind)
	return done + names.In(c.ChannelID) + phrase.Until(c.ExpiresAt.Time())
}

// outcome says what happened. Only of a case that is done does it say that it did.
func outcome(names wording.Names, c models.Case) string {
	switch user := phrase.User(c.UserID); c.State {
	case models.CasePending:
		return "It is not yet known whether this took effect on " + user + "."
	case models.CaseFailed:
		return "This did not take effect on " + user + "."
	default:
		return user + " was " + deed(names, c) + "."
	}
}

func reasonLine(c models.Case) []string {
	if c.Reason == "" {
		return nil
	}
	return []string{"**Reason:** " + phrase.Escape(c.Reason)}
}

// Describe shows a case to the staff.
func Describe(names wording.Names, c models.Case) ui.Panel {
	panel := ui.Panel{Title: title(c), Footer: "User ID " + c.UserID.String()}
	if c.State != models.CaseDone {
		panel.Colour = ui.Careful
	}
	panel.Say(outcome(names, c))
	panel.Say(reasonLine(c)...)
	panel.Say("By " + names.Author(c.ModeratorID) + " on " + phrase.Time(c.OpenedAt.Time()) + ".")
	if c.EditedBy != 0 {
		panel.Say("Edited by " + names.Author(c.EditedBy) + " on " + phrase.Time(c.EditedAt.Time()) + ".")
	}
	return panel
}

func described(c models.Case) Entry {
	return func(names wording.Names) ui.Panel { return Describe(names, c) }
}

// Summary is Describe in one line.
func Summary(names wording.Names, c models.Case) string {
	line := fmt.Sprintf("**#%d** · %s · %s · by %s · %s",
		c.Number, heading(c), phrase.User(c.UserID), names.Author(c.ModeratorID), phrase.Time(c.OpenedAt.Time()))
	if c.Reason == "" {
		return line
	}
	return line + " · " + phrase.Quote(c.Reason, summaryLength)
}

// letter shows a case to the member, without the moderator's account.
func letter(names wording.Names, c models.Case, signature string) ui.Panel {
	panel := ui.Panel{Title: "A message from " + phrase.Escape(names.Guild.Name), Footer: fmt.Sprintf("Case #%d", c.Number), Colour: ui.Careful}
	panel.Say("You were " + deed(names, c) + ".")
	switch {
	case c.Kind == models.CaseSuspend && c.ChannelID == 0:
		panel.Say("While it lasts, you cannot use this bot's commands in that server.")
	case c.Kind == models.CaseSuspend:
		panel.Say("While it lasts, you cannot write or use this bot's commands in that channel.")
	}
	panel.Say(reasonLine(c)...)
	panel.Say("", "— "+phrase.Escape(signature))
	return panel
}
