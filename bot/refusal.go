package bot

import (
	"context"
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
	if code == permissions.CodeUnavailable && r.servers.Absent(c.guild) {
		return r.notInServer()
	}
	if reason := wording.OutsideRules(code); reason != "" {
		return reason
	}
	names, ok := r.names(c)
	if !ok {
		return "This server's rules do not allow it." + whoCan(code)
	}
	return names.Because(denial.Decision) + whoCan(code)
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
