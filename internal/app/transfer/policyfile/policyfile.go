// Package policyfile writes a server's rules as YAML and reads them back. The
// format is described in docs/export.md.
//
// A file holds what permissions.Draft.Replace replaces, and nothing else.
package policyfile

import (
	"time"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// MaxSize is the size in bytes of the largest file that Read accepts.
const MaxSize = 2 << 20

const (
	formatName    = "rankgate"
	formatVersion = 2

	everyone = "@everyone"

	restricted = "restricted"
	secret     = "secret"
)

// Target is the server that a file is read for.
type Target struct {
	Policy  *permissions.Policy // the current one, which gives the server's ID
	Catalog *permissions.Catalog
	Now     time.Time

	// Server is nil when Discord cannot be asked. A channel without a name is
	// found by its ID alone.
	Server *guilds.Guild
	// Partial says that Server lacks the channels hidden from the bot, as
	// Discord's HTTP API does.
	Partial bool
}

// File is what a file means for one server.
type File struct {
	// Rules are for permissions.Draft.Replace.
	Rules []permissions.Rule
	// Notes are plain sentences on what was matched by name and what had
	// expired. There can be as many as there are rules.
	Notes []string
}

// A section is a list of rules of one kind.
type section struct {
	name  string
	about string   // the comment above it in an export
	keys  []string // that an entry may have
	rule  func(*entry) permissions.Rule
}

// sections returns the lists of a file in the order of writing and reading, in
// which each refers only to those before it.
func sections() []section {
	return []section{
		{
			"ranks", "Ranks run from 0 to 10. Everyone has rank 0.",
			[]string{"rank", "name", "description"}, (*entry).rankName,
		},
		{
			"assignments", "Which role or member has which rank.",
			[]string{"role", "member", "rank", "expires"}, (*entry).assignment,
		},
		{
			"requirements", "The rank that a command or module needs, everywhere or in one channel or category.",
			[]string{"command", "channel", "category", "rank"}, (*entry).requirement,
		},
		{
			"overrides", "Roles and members who are allowed or denied a command whatever their rank.",
			[]string{"role", "member", "effect", "command", "channel", "category", "below", "expires", "reason"}, (*entry).override,
		},
		{
			"channels", "The ranks needed to read and to write in a channel.",
			[]string{"channel", "read", "write"}, (*entry).channelRule,
		},
		{
			"participants", "Roles and members who are exempt from a channel's ranks.",
			[]string{"channel", "role", "member"}, (*entry).participant,
		},
		{
			"staff", "Members who are appointed in a channel, as owner, helper or participant.",
			[]string{"channel", "member", "as", "expires"}, (*entry).appointment,
		},
		{
			"modes", "Channels in restricted or secret mode.",
			[]string{"channel", "mode"}, (*entry).mode,
		},
	}
}
