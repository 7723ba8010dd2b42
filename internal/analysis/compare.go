package analysis

import (
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

const (
	alarm   = "⚠️ EVERYONE"
	noShift = "Nobody gains or loses a command."
)

// Compare words all that differs for people from one policy to the next: in
// channels and in commands, now and once temporary rules have ended. What opens
// to everyone comes first.
func (s Setting) Compare(n wording.Names, before, after *permissions.Policy) []string {
	now := s.difference(before, after)
	lines := now.words(n)
	if hasTemporary(before) || hasTemporary(after) {
		for _, line := range s.later().difference(before, after).beyond(now).words(n) {
			lines = append(lines, "Once temporary rules have ended: "+line)
		}
	}
	if len(lines) == 0 {
		return []string{noShift}
	}
	loud := func(line string) bool { return strings.Contains(line, alarm) }
	return append(slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return !loud(line) }), slices.DeleteFunc(lines, loud)...)
}

// later returns the setting when everything that expires has.
func (s Setting) later() Setting {
	s.Now = s.Now.AddDate(1000, 0, 0)
	return s
}

func hasTemporary(p *permissions.Policy) bool {
	return slices.ContainsFunc(permissions.Rules[permissions.Rule](p), func(r permissions.Rule) bool { return !r.Expiry().IsZero() })
}

// difference is what differs at one moment.
type difference struct {
	passages []Passage
	shifts   []Shift
}

func (s Setting) difference(before, after *permissions.Policy) difference {
	return difference{s.Passages(before, after), s.Effect(before, after)}
}

func (d difference) words(n wording.Names) []string {
	lines := phrase.Each(d.passages, func(p Passage) string { return p.words(n) })
	return append(lines, wordShifts(n, d.shifts)...)
}

// beyond returns d without what said has told of the same audiences.
func (d difference) beyond(said difference) (rest difference) {
	for _, p := range d.passages {
		for _, o := range said.passages {
			if o.Gain == p.Gain && o.Side == p.Side && includes(o.Channels, p.Channels) {
				p.Who = without(p.Who, o.Who)
			}
		}
		if len(p.Who) > 0 {
			rest.passages = append(rest.passages, p)
		}
	}
	for _, s := range d.shifts {
		for _, o := range said.shifts {
			if o.Gain == s.Gain && o.equal(s.Where) && includes(o.Commands, s.Commands) {
				s.Who = without(s.Who, o.Who)
			}
		}
		if len(s.Who) > 0 {
			rest.shifts = append(rest.shifts, s)
		}
	}
	return rest
}

func includes[T comparable](all, some []T) bool {
	return !slices.ContainsFunc(some, func(item T) bool { return !slices.Contains(all, item) })
}

// without compares roles and members apart from their ranks, which time may change.
func without(who, others []Audience) []Audience {
	gone := make(map[Audience]bool, len(others))
	for _, other := range others {
		gone[other.holding(0)] = true
	}
	return slices.DeleteFunc(slices.Clone(who), func(a Audience) bool { return gone[a.holding(0)] })
}
