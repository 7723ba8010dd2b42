package insight

import (
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Compare words all that differs for people from one policy to the next: in
// channels and in commands, now and once temporary rules have ended. What opens
// to everyone comes first.
func (s Setting) Compare(n phrase.Names, before, after *permissions.Policy) []string {
	lines := s.compare(n, before, after)
	if hasTemporary(before) || hasTemporary(after) {
		now := lines
		for _, line := range s.later().compare(n, before, after) {
			if !slices.Contains(now, line) {
				lines = append(lines, "Once temporary rules have ended: "+line)
			}
		}
	}
	if len(lines) == 0 {
		return []string{noShift}
	}
	quiet := func(line string) bool { return !strings.Contains(line, alarm) }
	return append(slices.DeleteFunc(slices.Clone(lines), quiet), slices.DeleteFunc(lines, func(line string) bool { return !quiet(line) })...)
}

func (s Setting) compare(n phrase.Names, before, after *permissions.Policy) []string {
	lines := phrase.Each(s.Passages(before, after), func(p Passage) string { return p.words(n) })
	if effect := s.Effect(before, after); len(effect) > 0 {
		lines = append(lines, Words(n, effect)...)
	}
	return lines
}

func hasTemporary(p *permissions.Policy) bool {
	return slices.ContainsFunc(permissions.Rules[permissions.Rule](p), func(r permissions.Rule) bool { return !r.Expiry().IsZero() })
}

// later returns the setting when everything that expires has.
func (s Setting) later() Setting {
	s.Now = s.Now.AddDate(1000, 0, 0)
	return s
}

const (
	alarm   = "⚠️ EVERYONE"
	noShift = "Nobody gains or loses a command."
)
