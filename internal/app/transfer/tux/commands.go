package tux

import (
	"strings"

	"github.com/rankgate/rankgate/permissions"
)

// A counterpart is a rankgate command that does what a Tux command does.
//
// The pairs are listed rather than matched by spelling, and each names a single
// command: Tux's "config" did not cover /config overrides, and a row named
// "moderation" covered nothing at all.
type counterpart struct {
	name permissions.Pattern
	tux  string
	// also is a second Tux command whose work this one includes. Its rank can
	// raise the requirement, but never lowers or creates it.
	also string
}

func counterparts() []counterpart {
	return []counterpart{
		{name: "moderation.ban", tux: "ban", also: "tempban"},
		{name: "moderation.unban", tux: "unban"},
		{name: "moderation.kick", tux: "kick"},
		{name: "moderation.warn", tux: "warn"},
		{name: "moderation.timeout", tux: "timeout"},
		{name: "moderation.untimeout", tux: "untimeout"},
		{name: "moderation.cases.view", tux: "cases view"},
		{name: "moderation.cases.search", tux: "cases search"},
		{name: "moderation.cases.edit", tux: "cases modify"},
		{name: "channel.purge", tux: "purge"},
		{name: "channel.slowmode", tux: "slowmode"},
		{name: "config.overview", tux: "config overview"},
		{name: "config.ranks", tux: "config ranks", also: "config ranks init"},
		{name: "config.roles", tux: "config roles"},
		{name: "config.commands", tux: "config commands"},
		{name: "config.settings", tux: "config logs"},
	}
}

// lookUp finds the row that decides a command in Tux: its own, else its nearest
// parent's. Without one, Tux refuses the command to every rank.
func (s *server) lookUp(command string) (row string, ok bool) {
	for words := strings.Fields(command); len(words) > 0; words = words[:len(words)-1] {
		row = strings.Join(words, " ")
		if _, ok := s.commands[row]; ok {
			return row, true
		}
	}
	return "", false
}

// needs returns the rank from which Tux lets members do what a command does.
func (s *server) needs(name permissions.Pattern) (rank permissions.Rank, ok bool) {
	for _, c := range counterparts() {
		if c.name != name {
			continue
		}
		row, ok := s.lookUp(c.tux)
		rank = s.commands[row]
		if also, set := s.lookUp(c.also); set {
			rank = max(rank, s.commands[also])
		}
		return rank, ok
	}
	return 0, false
}

// rankOf returns the rank that the holders of a role are sure to have in Tux.
// For a member, whose roles are unknown, that is the rank of @everyone.
func (s *server) rankOf(subject permissions.Subject) (rank permissions.Rank) {
	for _, a := range s.assignments {
		if a.rankGuild == s.id && (a.role == s.id || permissions.RoleSubject(a.role) == subject) {
			rank = max(rank, a.rank)
		}
	}
	return rank
}
