package dashboard

import (
	"slices"
	"strconv"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/permissions"
)

// state is where on a screen a panel is, and what its controls are about. The
// zero state is the screen's start. It comes back from Discord, so it is input
// like any other: it says what is asked for, never what is allowed.
type state struct {
	subject permissions.Subject
	pattern permissions.Pattern
	scope   permissions.ID
	rank    maybeRank
	write   maybeRank // a channel's write rank; rank is then its read rank
	page    int
	number  int64  // of an audit entry, or of an upload
	undo    int64  // the audit entry to take back
	form    bool   // the screen's form is showing, not its list
	seal    string // the digest of the preview that Confirm agrees to
}

// maybeRank is a rank or, as its zero value, none.
type maybeRank struct {
	permissions.Rank
	set bool
}

func some(rank permissions.Rank) maybeRank { return maybeRank{rank, true} }

// args writes each field that is set as a letter and a value.
func (s state) args() (args []string) {
	number := func(letter string, set bool, n int64) {
		if set {
			args = append(args, letter+strconv.FormatInt(n, 36))
		}
	}
	number("r", s.subject.Role, int64(s.subject.ID))
	number("m", s.subject.ID != 0 && !s.subject.Role, int64(s.subject.ID))
	number("c", s.scope != 0, int64(s.scope))
	number("k", s.rank.set, int64(s.rank.Rank))
	number("w", s.write.set, int64(s.write.Rank))
	number("g", s.page != 0, int64(s.page))
	number("n", s.number != 0, s.number)
	number("u", s.undo != 0, s.undo)
	number("f", s.form, 1)
	if s.pattern != "" {
		args = append(args, "p"+ui.Digest(string(s.pattern)))
	}
	if s.seal != "" {
		args = append(args, "s"+s.seal)
	}
	return args
}

func (v *visit) parseState(args []string) (s state, err error) {
	for _, arg := range args {
		if len(arg) < 2 || !v.parseField(&s, arg[0], arg[1:]) {
			return state{}, v.stale()
		}
	}
	return s, nil
}

func (v *visit) parseField(s *state, letter byte, value string) bool {
	switch letter {
	case 's':
		s.seal = value
		return true
	case 'p':
		patterns := v.patterns()
		i := slices.IndexFunc(patterns, func(p permissions.Pattern) bool { return ui.Digest(string(p)) == value })
		if i >= 0 {
			s.pattern = patterns[i]
		}
		return i >= 0
	}
	unsigned, err := strconv.ParseUint(value, 36, 63)
	n := int64(unsigned)
	switch letter {
	case 'r', 'm':
		s.subject = permissions.Subject{ID: permissions.ID(n), Role: letter == 'r'}
	case 'c':
		s.scope = permissions.ID(n)
	case 'k':
		s.rank = some(permissions.Rank(n))
	case 'w':
		s.write = some(permissions.Rank(n))
	case 'g':
		s.page = int(min(n, 1<<24))
	case 'n':
		s.number = n
	case 'u':
		s.undo = n
	case 'f':
		s.form = true
	default:
		return false
	}
	return err == nil
}

// governedPatterns lists the patterns that a new rule can have.
func (v *visit) governedPatterns() []permissions.Pattern {
	return slices.DeleteFunc(v.d.Catalog.Patterns(), func(p permissions.Pattern) bool { return len(v.d.Catalog.Governed(p)) == 0 })
}

// patterns adds to governedPatterns those that rules still have
// from commands that are gone, which must stay removable.
func (v *visit) patterns() []permissions.Pattern {
	patterns := v.governedPatterns()
	for _, rule := range permissions.Rules[permissions.Rule](v.Policy) {
		if pattern := rule.Key().Pattern; pattern != "" {
			patterns = append(patterns, pattern)
		}
	}
	slices.Sort(patterns)
	return slices.Compact(patterns)
}

func (v *visit) stale() error {
	return bot.Errorf("That control is out of date. Open `/%s` again.", path(v.screen.name))
}
