package bot

import (
	"context"
	"fmt"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

const (
	refusalColour = 0xED4245
	// wordingTimeout is how long a refusal waits for the names in it.
	wordingTimeout = 250 * time.Millisecond
)

// maxRefusal keeps a refusal within Discord's limit for an embed's text.
const maxRefusal = 4000

// Errorf returns an error whose text is shown to the member, as Markdown. Any
// other error from a handler is logged, and shown only as "Something went wrong".
func Errorf(format string, args ...any) error { return app.Errorf(format, args...) }

// Escape makes a user's text show as typed, on one line, where Discord reads Markdown.
// Links stay whole and mentions are only text. What would disturb the text beside it,
// such as an override of direction, is left out.
func Escape(text string) string { return phrase.Escape(text) }

func notice(title, text, footer string) Message {
	embed := &discordgo.MessageEmbed{Title: title, Description: phrase.Cut(text, maxRefusal), Color: refusalColour}
	if footer != "" {
		embed.Footer = &discordgo.MessageEmbedFooter{Text: footer}
	}
	return Message{Embeds: []*discordgo.MessageEmbed{embed}}
}

// because says what was needed, what the member has, and who can change it.
func (r *router) because(c *Context, denial *app.Denial) string {
	code := denial.Decision.Code
	switch code {
	case permissions.CodeOwnerOnly:
		return "It is for the bot's owners, who run the bot itself. No rank and no server can grant it."
	case permissions.CodeGuildOnly:
		return "It works only in a server, and this is a direct message."
	case permissions.CodeMaintenance:
		return "The bot is in maintenance until its owner ends that. Please try again later."
	case permissions.CodeSubscription:
		return "This server has no running subscription. The bot's owner can activate one."
	case permissions.CodeUnavailable:
		if r.servers.Absent(c.guild) {
			return r.notInServer()
		}
		return "The bot cannot read this server's rules right now, so it did nothing. " +
			"Try again shortly, and tell the bot's owner if this lasts."
	}
	names, ok := r.names(c)
	if !ok {
		return "This server's rules do not allow it." + whoCan(code)
	}
	return byRule(names, denial) + whoCan(code)
}

func (r *router) notInServer() string {
	return "This server has the bot's commands, but not the bot itself. " +
		"Someone with Manage Server can add it with this link:\n" + r.invite()
}

// inTheWay states the rule, if any, that stopped an edit.
func (r *router) inTheWay(c *Context, rule permissions.Rule) string {
	if rule == nil {
		return ""
	}
	names, ok := r.names(c)
	if !ok {
		return ""
	}
	return "\n\nThe rule in the way: " + names.Rule(rule) + "."
}

// names words the server for the caller, if its policy is at hand.
func (r *router) names(c *Context) (wording.Names, bool) {
	ctx, cancel := context.WithTimeout(c, wordingTimeout)
	defer cancel()
	actor, err := r.gate.Actor(ctx, c.guild, c.request.Member, c.request.Place)
	return actor.Names(), err == nil
}

func byRule(names wording.Names, denial *app.Denial) string {
	has := names.Rank(denial.Decision.Rank)
	switch rule := denial.Decision.Rule.(type) {
	case permissions.Suspension:
		return fmt.Sprintf("You are suspended%s%s. `/whoami` shows why.", names.In(rule.Channel), phrase.Until(rule.Expires))
	case permissions.ChannelRule:
		return fmt.Sprintf("Commands in this channel need %s, or being one of its participants. You have %s.", names.Rank(rule.Write), has)
	case permissions.ChannelMode:
		return "This channel is closed to all but its staff, its participants and those whose rank lets them `/lock` it. You have " + has +
			". Its owners can let you in with `/channel appoint`."
	case permissions.Override:
		rule.Reason = "" // a note among admins
		return fmt.Sprintf("An override stops you: %s. Your %s makes no difference to it.", names.Rule(rule), has)
	case permissions.Requirement:
		return fmt.Sprintf("It needs %s%s. You have %s.", names.Rank(rule.Rank), names.In(rule.Scope), has)
	}
	return fmt.Sprintf("Nobody has set which rank it needs, so it is closed. You have %s.", has)
}

// whoCan returns the closing paragraph that says who can change a refusal.
func whoCan(code permissions.Code) string {
	switch code {
	case permissions.CodeSuspended:
		return "\n\nA moderator can lift the suspension."
	case permissions.CodeChannel:
		return "\n\nThe server's owner or an admin can change that in `/config channels`."
	case permissions.CodeOverride:
		return "\n\nThe server's owner or an admin can change that in `/config overrides`."
	case permissions.CodeRank:
		return "\n\nThe server's owner or an admin can change that in `/config roles` or `/config commands`."
	case permissions.CodeUnconfigured:
		return "\n\nThe server's owner can open it in `/config commands`, or with **Quick setup** in `/config overview`."
	case permissions.CodeAuthority:
		return "\n\nNothing was changed. Ask the server's owner, or someone with more authority."
	}
	return ""
}
