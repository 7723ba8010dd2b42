package wording

import (
	"fmt"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// outsideRules says why the gate refuses, where a server's rules have no say in it.
var outsideRules = map[permissions.Code]string{
	permissions.CodeOwnerOnly:    "It is for the bot's owners, who run the bot itself. No rank and no server can grant it.",
	permissions.CodeGuildOnly:    "It works only in a server, and this is a direct message.",
	permissions.CodeMaintenance:  "The bot is in maintenance until its owner ends that. Please try again later.",
	permissions.CodeSubscription: "This server has no running subscription. The bot's owner can activate one.",
	permissions.CodeUnavailable: "The bot cannot read this server's rules right now, so it did nothing. " +
		"Try again shortly, and tell the bot's owner if this lasts.",
}

// OutsideRules is Because for a refusal that needs no names. For any other it is empty.
func OutsideRules(code permissions.Code) string { return outsideRules[code] }

// Denial tells a member which command they were refused, and why.
func (n Names) Denial(command permissions.Command, decision permissions.Decision) string {
	return "You cannot use " + phrase.Escape(command.Title()) + ". " + n.Because(decision)
}

// Because tells a member who was refused what was needed, and what they have.
func (n Names) Because(decision permissions.Decision) string {
	if reason := OutsideRules(decision.Code); reason != "" {
		return reason
	}
	has := n.Rank(decision.Rank)
	switch rule := decision.Rule.(type) {
	case permissions.Suspension:
		return fmt.Sprintf("You are suspended%s%s. `/whoami` shows why.", n.In(rule.Channel), phrase.Until(rule.Expires))
	case permissions.ChannelRule:
		return fmt.Sprintf("Commands in this channel need %s, or being one of its participants. You have %s.", n.Rank(rule.Write), has)
	case permissions.ChannelMode:
		return "This channel is closed to all but its staff, its participants and those whose rank lets them `/lock` it. You have " + has +
			". Its owners can let you in with `/channel appoint`."
	case permissions.Override:
		return fmt.Sprintf("An override stops you: %s. Your %s makes no difference to it.", n.Rule(analysis.WithoutNote(rule)), has)
	case permissions.Requirement:
		return "It needs " + n.Rank(rule.Rank) + n.In(rule.Scope) + ". You have " + has + "."
	}
	return fmt.Sprintf("Nobody has set which rank it needs, so it is closed. You have %s.", has)
}
