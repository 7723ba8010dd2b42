package wording

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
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
	case models.CaseNote:
		return "Note", "noted"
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
	if c.Closure != "" {
		return name + " (" + string(c.Closure) + ")"
	}
	return name
}

// caseTitle gives a case's number and heading.
func caseTitle(c models.Case) string { return fmt.Sprintf("Case #%d · %s", c.Number, heading(c)) }

// action words a case's action, such as "suspended in #art until Friday (2 days)".
func (n Names) action(c models.Case) string {
	_, done := namesOf(c.Kind)
	return done + n.In(c.ChannelID) + phrase.Lasting(lengthOf(c), c.ExpiresAt.Time())
}

func lengthOf(c models.Case) time.Duration { return c.ExpiresAt.Time().Sub(c.OpenedAt.Time()) }

// outcome says what happened. Only of a case that is done does it say that it did.
func (n Names) outcome(c models.Case) string {
	switch user := n.named(c.UserID, c.UserName); c.State {
	case models.CasePending:
		return "It is not yet known whether this took effect on " + user + "."
	case models.CaseFailed:
		return "This did not take effect on " + user + "."
	default:
		if c.Kind == models.CaseNote {
			return "A note on " + user + ", who never sees it."
		}
		return user + " was " + n.action(c) + "."
	}
}

// named follows a mention with the username that a case has stored, if it has one.
func (n Names) named(id permissions.ID, username string) string {
	n.Usernames = map[permissions.ID]string{id: username}
	return n.member(id)
}

// moderator names who opened a case.
func (n Names) moderator(c models.Case) string {
	switch {
	case c.ModeratorID != 0:
		return n.named(c.ModeratorID, c.ModeratorName)
	case c.Source == "":
		return "the bot"
	}
	return "someone unknown"
}

// CaseSummary is a case in one line.
func (n Names) CaseSummary(c models.Case) string {
	line := fmt.Sprintf("**#%d** · %s · %s · by %s · %s",
		c.Number, heading(c), n.named(c.UserID, c.UserName), n.moderator(c), phrase.Time(c.OpenedAt.Time()))
	if c.Reason == "" {
		return line
	}
	return line + " · " + phrase.Summary(c.Reason, summaryLength)
}

// CaseLabel names a case in a menu.
func (n Names) CaseLabel(c models.Case) string {
	return fmt.Sprintf("#%d · %s · %s", c.Number, heading(c), n.Plain().named(c.UserID, c.UserName))
}

// ActiveCase is CaseSummary with how long it lasts.
func (n Names) ActiveCase(c models.Case) string {
	return fmt.Sprintf("**#%d** · %s is %s", c.Number, n.named(c.UserID, c.UserName), n.action(c))
}

// Totals counts a member's cases by kind, leaving out those that only lift another.
func Totals(totals map[models.CaseKind]int) string {
	var parts []string
	for _, kind := range []models.CaseKind{
		models.CaseWarn, models.CaseTimeout, models.CaseSuspend, models.CaseKick, models.CaseBan, models.CaseReport, models.CaseNote,
	} {
		if name, _ := namesOf(kind); totals[kind] > 0 {
			parts = append(parts, phrase.Count(totals[kind], strings.ToLower(name)))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "nothing that counts")
}

// Nth says which of its kind a sanction is for a member.
func Nth(kind models.CaseKind, nth int) string {
	suffix := "th"
	if last := nth % 10; 1 <= last && last <= 3 && nth%100/10 != 1 {
		suffix = [...]string{"st", "nd", "rd"}[last-1]
	}
	name, _ := namesOf(kind)
	return fmt.Sprintf("This is their %d%s %s.", nth, suffix, strings.ToLower(name))
}

// OwnWarning shows a member one of their warnings, without the moderator.
func OwnWarning(c models.Case) string {
	return fmt.Sprintf("**#%d** · %s · %s", c.Number, phrase.Time(c.OpenedAt.Time()), phrase.Summary(c.Reason, 2*summaryLength))
}
