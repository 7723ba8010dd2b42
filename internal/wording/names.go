package wording

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// nameLength keeps a line readable when it names several long-named things.
const nameLength = 50

// Names words the things of one server for one reader.
type Names struct {
	Guild   *guilds.Guild
	Policy  *permissions.Policy
	Catalog *permissions.Catalog
	// Hidden reports whether the reader must not learn a channel's name.
	Hidden func(channel permissions.ID) bool
	// Usernames holds those that are known. A mention is followed by one, since Discord
	// often cannot draw the mention of someone who has left.
	Usernames map[permissions.ID]string

	plain bool
	// mentionHidden writes a Hidden channel as a mention, which Discord shows by
	// name only to those who can read it.
	mentionHidden bool
	// readsMessage reports whether the reader may see a case's kept message.
	readsMessage func(caseinfo.Message) bool
	namesakes    *namesakes
}

// For words a server for one reader, hiding the channels that they cannot read.
func For(reader permissions.Member, guild *guilds.Guild, policy *permissions.Policy, catalog *permissions.Catalog, now time.Time) Names {
	hidden := func(channel permissions.ID) bool { return analysis.HiddenFrom(reader, channel, guild, policy, now) }
	reads := func(message caseinfo.Message) bool {
		return analysis.ReadsMessage(reader, message, guild, policy, now)
	}
	return Names{Guild: guild, Policy: policy, Catalog: catalog, Hidden: hidden, readsMessage: reads, namesakes: namesakesIn(guild)}
}

// ForLog words a server for a log channel. Its readers are unknown, so they are taken to
// have no roles.
func ForLog(guild *guilds.Guild, policy *permissions.Policy, catalog *permissions.Catalog, now time.Time) Names {
	names := For(permissions.Member{}, guild, policy, catalog, now)
	names.mentionHidden = true
	names.readsMessage = func(message caseinfo.Message) bool { return analysis.LogReadsMessage(message, guild, policy, now) }
	return names
}

// Plain returns names without Markdown, for menus, choices and the command line.
func (n Names) Plain() Names {
	n.plain, n.namesakes = true, n.alike()
	return n
}

func (n Names) text(typed string, limit int) string {
	if n.plain {
		return phrase.Name(typed, limit)
	}
	return phrase.Quote(typed, limit)
}

// Subject names a role or a member.
func (n Names) Subject(s permissions.Subject) string {
	role, exists := n.Guild.Role(s.ID)
	switch {
	case !s.Role:
		return n.member(s.ID)
	case s.ID == n.Guild.ID:
		return "@everyone"
	case !exists:
		return "deleted role " + s.ID.String()
	}
	return n.roleName(role)
}

func (n Names) member(id permissions.ID) string {
	switch name := n.Usernames[id]; {
	case name == "" && n.plain:
		return "member " + id.String()
	case name == "":
		return phrase.User(id)
	case n.plain:
		return n.text(name, nameLength)
	default:
		return phrase.User(id) + " (" + n.text(name, nameLength) + ")"
	}
}

// Channel names a channel or a category.
func (n Names) Channel(id permissions.ID) string {
	channel, exists := n.Guild.Channel(id)
	switch {
	case !exists:
		return "deleted channel " + id.String()
	case n.hides(id):
		if n.mentionHidden {
			return "<#" + id.String() + ">"
		}
		return "a hidden channel"
	case channel.Hidden && n.plain:
		return "channel " + id.String()
	case channel.Hidden: // from the bot; Discord shows its name to those who may know
		return "<#" + id.String() + ">"
	case channel.IsCategory():
		return "the category " + n.channelName(channel)
	}
	return "#" + n.channelName(channel)
}

func (n Names) hides(channel permissions.ID) bool { return n.Hidden != nil && n.Hidden(channel) }

// In writes " in" and the scope, or nothing for the whole server.
func (n Names) In(scope permissions.ID) string {
	if scope == 0 {
		return ""
	}
	return " in " + n.Channel(scope)
}

// Rank writes "rank 3 (Moderator)".
func (n Names) Rank(rank permissions.Rank) string {
	if name, ok := n.Policy.RankName(rank); ok {
		return fmt.Sprintf("rank %d (%s)", rank, n.text(name.Name, nameLength))
	}
	return fmt.Sprintf("rank %d", rank)
}

// Pattern writes "/ban", "/cases", "the moderation module" or "every command".
func (n Names) Pattern(p permissions.Pattern) string {
	const longest = 4 * 33
	command, _ := n.Catalog.Command(p)
	switch path := n.Catalog.Path(p); {
	case command.Label != "":
		return n.text(command.Label, longest)
	case p == permissions.Everything:
		return "every command"
	case path != "" && !n.reachesBeyond(p, path):
		return "/" + n.text(path, longest)
	case len(n.Catalog.Commands(p)) == 0:
		return "the unknown command " + n.text(string(p), longest)
	}
	return "the " + n.text(string(p), longest) + " module"
}

// reachesBeyond reports whether a module has commands besides those of the slash
// command that shares its name, as channel has /purge besides /channel.
func (n Names) reachesBeyond(p permissions.Pattern, path string) bool {
	return !strings.Contains(string(p), ".") && slices.ContainsFunc(n.Catalog.Commands(p), func(c permissions.Command) bool {
		return !strings.HasPrefix(c.Path+" ", path+" ")
	})
}

// Module writes the bare name of a module.
func (n Names) Module(p permissions.Pattern) string { return n.text(string(p), nameLength) }

// Command writes "/cases view".
func (n Names) Command(c permissions.Command) string { return n.Pattern(c.Name) }

// Author names who did something: a user or, for zero, the bot.
func (n Names) Author(by permissions.ID) string {
	if by == 0 {
		return "the bot"
	}
	return n.Subject(permissions.MemberSubject(by))
}

// Origin says who set a rule, and when.
func (n Names) Origin(rule permissions.Rule) string {
	stamp := n.Policy.Stamp(rule.Key())
	return fmt.Sprintf("set by %s on %s", n.editor(stamp.By, true), phrase.Time(stamp.At))
}

// editor names who made an edit. With no user behind it, one that writes rules
// came from the command line, since the bot itself only removes them.
func (n Names) editor(by permissions.ID, writes bool) string {
	if by == 0 && writes {
		return "the command line"
	}
	return n.Author(by)
}
