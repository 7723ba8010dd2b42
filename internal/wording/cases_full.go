package wording

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// CasesEdit is the command that the buttons of a report are gated as.
const CasesEdit permissions.Pattern = "moderation.cases.edit"

// asideLength leaves room for the longest reason.
const asideLength = 400

// IsSanction tells what is done to a member from what lifts that, or is only on record.
func IsSanction(kind models.CaseKind) bool {
	switch kind {
	case models.CaseBan, models.CaseKick, models.CaseTimeout, models.CaseWarn, models.CaseSuspend:
		return true
	}
	return false
}

// Sanction tells a moderator what their command did.
func (n Names) Sanction(c models.Case) Embed {
	embed := Embed{Title: caseTitle(c), Colour: Good, Lines: []string{n.outcome(c)}}
	embed.Say(replaced(c)...)
	embed.Say(reasonOf(c)...)
	n.sayKeptMessage(&embed, c, asideLength)
	return embed
}

func reasonOf(c models.Case) []string {
	if c.Kind == models.CaseNote {
		return []string{"**Note:** " + phrase.Reason(c.Reason)}
	}
	return Reason(c.Reason)
}

// replaced says which sanction a case took the place of, if any.
func replaced(c models.Case) []string {
	name, _ := namesOf(c.Kind)
	end := "had no end"
	if c.ReplacedEnd != 0 {
		end = "would have ended on " + phrase.Time(c.ReplacedEnd.Time())
	}
	var lines []string
	if c.EarlierBan != nil {
		lines = append(lines, "They were already banned.")
	}
	switch {
	case c.State != models.CaseDone:
		return nil
	case c.Replaces != 0:
		return append(lines, fmt.Sprintf("This replaces case #%d, which %s.", c.Replaces, end))
	case c.ReplacedEnd != 0, c.EarlierBan != nil:
		return append(lines, fmt.Sprintf("This replaces a %s from outside the bot, which %s.", phrase.Fold(name), end))
	}
	return nil
}

// ShowsMessage reports whether a case has a kept message that the reader may see.
func (n Names) ShowsMessage(c models.Case) bool {
	return c.Message != nil && n.readsMessage != nil && n.readsMessage(*c.Message)
}

// sayKeptMessage quotes a case's message to those who can read its channel: as much as
// the embed has room for, up to a length.
func (n Names) sayKeptMessage(embed *Embed, c models.Case, length int) {
	const after = 500 // for the link, and the lines that may follow
	switch {
	case c.Message == nil:
	case !n.ShowsMessage(c):
		embed.Say("The message is kept, and `/cases view` shows it to those who can read its channel.")
	default:
		room := min(length, EmbedLength-after-phrase.Length(strings.Join(embed.Lines, "\n")))
		where := cmp.Or(c.Message.ThreadID, c.Message.ChannelID)
		embed.Say(fmt.Sprintf("**Message:** https://discord.com/channels/%s/%s/%s", c.GuildID, where, c.Message.ID))
		if c.Message.Text != "" && room > 0 {
			embed.Say("> " + quote(c.Message.Text, room))
		}
	}
}

// quote shortens typed text until it fits in a length once it is escaped.
func quote(typed string, length int) string {
	limit := length
	for phrase.Length(phrase.Note(typed, limit)) > length && limit > 1 {
		limit = limit * 3 / 4
	}
	return phrase.Note(typed, limit)
}

// PostedCase is CaseHistory for a case that has just been opened.
func (n Names) PostedCase(h analysis.CaseHistory) Embed {
	h.InForce = h.Kind == models.CaseReport && h.Closure == ""
	return n.CaseHistory(h)
}

// PostIn is CaseHistory for a post that stands in a channel. If that is no longer the log
// channel, its readers are unknown.
func (n Names) PostIn(channel permissions.ID, h analysis.CaseHistory) Embed {
	if channel != analysis.LogChannel(n.Policy) {
		n.readsMessage = nil
	}
	return n.CaseHistory(h)
}

// CaseHistory shows a case to the staff, as of now: a sanction that was cut short says
// so, in place of an end that no longer holds.
func (n Names) CaseHistory(h analysis.CaseHistory) Embed {
	c, end := h.Case, endOf(h)
	if end != nil {
		c.ExpiresAt = 0
	}
	embed := Embed{Title: caseTitle(c), Footer: "User ID " + c.UserID.String(), Colour: colourOf(c)}
	embed.Say(n.outcome(c))
	embed.Say(end...)
	embed.Say(n.closure(c)...)
	embed.Say(replaced(c)...)
	embed.Say(reasonOf(c)...)
	embed.Say("By " + n.moderator(c) + " on " + phrase.Time(c.OpenedAt.Time()) + sources[c.Source] + ".")
	if c.EditedBy != 0 {
		embed.Say("Edited by " + n.Author(c.EditedBy) + " on " + phrase.Time(c.EditedAt.Time()) + ".")
	}
	if c.State == models.CaseDone && c.Source == "" && IsSanction(c.Kind) {
		embed.Say(notices[c.Notice])
	}
	n.sayKeptMessage(&embed, c, EmbedLength)

	if c.Kind == models.CaseReport {
		embed.Title = "🚩 " + embed.Title
	}
	if c.Kind == models.CaseReport && h.InForce {
		number := strconv.FormatInt(c.Number, 10)
		embed.Buttons = []Button{
			{"Resolve", CustomID(CasesEdit, string(caseinfo.Resolved), number)}, {"Dismiss", CustomID(CasesEdit, string(caseinfo.Dismissed), number)},
		}
	}
	return embed
}

var (
	sources = map[caseinfo.Source]string{caseinfo.FromDiscord: ", outside this bot", caseinfo.FromTux: ", in Tux"}
	notices = map[caseinfo.Notice]string{
		"":                     "Silent: no DM is on record.",
		caseinfo.NoticeSending: "It is not known whether the DM arrived.",
		caseinfo.NoticeArrived: "The DM arrived.",
		caseinfo.NoticeFailed:  "The DM did not arrive.",
		caseinfo.NoticeAbsent:  "No DM was sent, as they were not in the server.",
	}
)

func colourOf(c models.Case) Colour {
	switch {
	case c.State != models.CaseDone:
		return Careful
	case c.Closure != "":
		return closed
	case c.Kind == models.CaseReport:
		return reported
	}
	return neutral
}

// endOf says what cut a sanction short, if anything did.
func endOf(h analysis.CaseHistory) []string {
	var end string
	switch by := h.EndedBy; {
	case by == nil && !h.EndedOutside:
		return nil
	case by == nil, h.EndedOutside && by.Kind == h.Kind && by.Source == "":
		end = "**Lifted or replaced** outside this bot."
	case by.Kind == h.Kind:
		end = fmt.Sprintf("**Replaced** by case #%d on %s%s.", by.Number, phrase.Time(by.OpenedAt.Time()), sources[by.Source])
	default:
		end = fmt.Sprintf("**Lifted** by case #%d on %s%s.", by.Number, phrase.Time(by.OpenedAt.Time()), sources[by.Source])
	}
	if h.ExpiresAt > h.OpenedAt {
		end += " It was to last " + duration.Format(lengthOf(h.Case)) + "."
	}
	return []string{end}
}

func (n Names) closure(c models.Case) []string {
	verb := map[caseinfo.Closure]string{caseinfo.Voided: "**Voided**", caseinfo.Resolved: "**Resolved**", caseinfo.Dismissed: "**Dismissed**"}[c.Closure]
	if verb == "" {
		return nil
	}
	if c.ClosedBy != 0 {
		verb += " by " + n.Author(c.ClosedBy) + " on " + phrase.Time(c.ClosedAt.Time())
	}
	if c.Closure == caseinfo.Voided {
		verb += ", so it no longer counts"
	}
	if c.ClosingReason == "" {
		return []string{verb + "."}
	}
	return []string{verb + ": " + phrase.Note(c.ClosingReason, asideLength)}
}

// EditedCase is CaseHistory with the reason that the case had before an edit.
func (n Names) EditedCase(h analysis.CaseHistory, former string) Embed {
	embed := n.CaseHistory(h)
	embed.Title += " (edited)"
	embed.Buttons = nil // the report's own post has them
	if former != "" {
		embed.Say("**Before:** " + phrase.Note(former, asideLength))
	}
	return embed
}

// ForOwner turns a post for the log channel into a DM to the server's owner.
func ForOwner(post Embed, guild *guilds.Guild) Embed {
	post.Buttons = nil
	post.Lines = append([]string{
		"This is from " + phrase.Quote(guild.Name, fullNameLength) + ". It comes to you because the person it is about can read the log channel, or Discord did not say whether they can.", "",
	}, post.Lines...)
	return post
}
