package wording

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/models"
)

// Unsigned stands in for the name of a moderator who has no profile.
const Unsigned = "The moderators"

const (
	summaryLength  = 100
	fullNameLength = 200 // cuts no name that Discord or /modprofile takes
)

// Signature shows the name that signs a moderator's DMs.
func Signature(name string) string { return phrase.Quote(cmp.Or(name, Unsigned), fullNameLength) }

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

// CaseTitle gives a case's number and heading.
func CaseTitle(c models.Case) string { return fmt.Sprintf("Case #%d · %s", c.Number, heading(c)) }

// action words a case's action, such as "suspended in #art until Friday (2 days)".
func (n Names) action(c models.Case) string {
	_, done := namesOf(c.Kind)
	return done + n.In(c.ChannelID) + phrase.Lasting(lengthOf(c), c.ExpiresAt.Time())
}

func lengthOf(c models.Case) time.Duration { return c.ExpiresAt.Time().Sub(c.OpenedAt.Time()) }

// outcome says what happened. Only of a case that is done does it say that it did.
func (n Names) outcome(c models.Case) string {
	switch user := phrase.User(c.UserID); c.State {
	case models.CasePending:
		return "It is not yet known whether this took effect on " + user + "."
	case models.CaseFailed:
		return "This did not take effect on " + user + "."
	default:
		return user + " was " + n.action(c) + "."
	}
}

// Sanction tells a moderator what their command did.
func (n Names) Sanction(c models.Case) Embed {
	return Embed{Title: CaseTitle(c), Colour: Good, Lines: append([]string{n.outcome(c)}, Reason(c.Reason)...)}
}

// Case shows a case to the staff.
func (n Names) Case(c models.Case) Embed {
	embed := Embed{Title: CaseTitle(c), Footer: "User ID " + c.UserID.String()}
	if c.State != models.CaseDone {
		embed.Colour = Careful
	}
	embed.Say(n.outcome(c))
	embed.Say(Reason(c.Reason)...)
	embed.Say("By " + n.Author(c.ModeratorID) + " on " + phrase.Time(c.OpenedAt.Time()) + ".")
	if c.EditedBy != 0 {
		embed.Say("Edited by " + n.Author(c.EditedBy) + " on " + phrase.Time(c.EditedAt.Time()) + ".")
	}
	return embed
}

// CaseSummary is Case in one line.
func (n Names) CaseSummary(c models.Case) string {
	line := fmt.Sprintf("**#%d** · %s · %s · by %s · %s",
		c.Number, heading(c), phrase.User(c.UserID), n.Author(c.ModeratorID), phrase.Time(c.OpenedAt.Time()))
	if c.Reason == "" {
		return line
	}
	return line + " · " + phrase.Summary(c.Reason, summaryLength)
}

// CaseDM shows a case to the member, without the moderator's account.
func (n Names) CaseDM(c models.Case, signature string) Embed {
	embed := Embed{Title: "A message from " + phrase.Quote(n.Guild.Name, fullNameLength), Footer: fmt.Sprintf("Case #%d", c.Number), Colour: Careful}
	embed.Say("You were " + n.action(c) + ".")
	switch {
	case c.Kind == models.CaseSuspend && c.ChannelID == 0:
		embed.Say("While it lasts, you cannot use this bot's commands in that server.")
	case c.Kind == models.CaseSuspend:
		embed.Say("While it lasts, you cannot write or use this bot's commands in that channel.")
	}
	embed.Say(n.reasonInDM(c.Reason)...)
	embed.Say("", "— "+Signature(signature))
	return embed
}

// CaseHistory is Case as of now: a sanction that was cut short says so, in place of
// an end that no longer holds.
func (n Names) CaseHistory(h analysis.CaseHistory) Embed {
	var end string
	switch by := h.EndedBy; {
	case h.EndedOutside:
		end = "**Lifted or replaced** outside this bot."
	case by == nil:
		return n.Case(h.Case)
	case by.Kind == h.Kind:
		end = fmt.Sprintf("**Replaced** by case #%d on %s.", by.Number, phrase.Time(by.OpenedAt.Time()))
	default:
		end = fmt.Sprintf("**Lifted** by case #%d on %s.", by.Number, phrase.Time(by.OpenedAt.Time()))
	}
	if h.ExpiresAt != 0 {
		end += " It was to last " + duration.Format(lengthOf(h.Case)) + "."
	}
	h.ExpiresAt = 0
	embed := n.Case(h.Case)
	embed.Lines = slices.Insert(embed.Lines, 1, end)
	return embed
}

// EditedCase is CaseHistory with the reason that the case had before an edit.
func (n Names) EditedCase(h analysis.CaseHistory, former string) Embed {
	const formerLength = 400 // leaves room for the new reason
	embed := n.CaseHistory(h)
	embed.Title += " (edited)"
	if former != "" {
		embed.Say("**Before:** " + phrase.Note(former, formerLength))
	}
	return embed
}
