package dashboard

import (
	"strconv"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// A state is where on one screen a panel is, and what its controls are about. It comes
// back from Discord, so it is input like any other: it says what is asked for, never
// what is allowed.
//
// Panels outlive a release. So a screen's letters and control names keep their meanings,
// and a letter that it does not know is passed over.
type state interface {
	// command names the screen, which is also what its controls are gated as.
	command() permissions.Pattern
	fields() []field
}

// A field ties one value of a state to its argument in a custom ID: a letter, and text.
type field struct {
	letter byte
	encode func() string // empty for the zero value, which is left out
	decode func(r *request, text string) (ok bool)
}

// The letters that mean the same on every screen.
const (
	pageLetter         = 'g'
	undoLetter         = 'u'
	confirmationLetter = 's'
	keptFormLetter     = 't'
	distinctLetter     = 'z' // only tells apart two controls that do the same
)

// args returns a state as the arguments of a custom ID.
func args(s state) (args []string) {
	for _, f := range s.fields() {
		if text := f.encode(); text != "" {
			args = append(args, string(f.letter)+text)
		}
	}
	return args
}

// readArgs sets the screen's state from the arguments of a custom ID.
func (r *request) readArgs(args []string) error {
	if !r.decode(args, append(r.screen.fields(), textField(confirmationLetter, &r.confirmation), textField(keptFormLetter, &r.keptForm))) {
		return bot.Errorf("That control is out of date. Open `/%s` again.", path(r.screen.command()))
	}
	return nil
}

// decode sets each field that it can, and reports whether all the arguments were sound.
func (r *request) decode(args []string, fields []field) (ok bool) {
	ok = true
	for _, arg := range args {
		if len(arg) < 2 {
			ok = false
			continue
		}
		for _, f := range fields {
			if f.letter == arg[0] && !f.decode(r, arg[1:]) {
				ok = false
			}
		}
	}
	return ok
}

// Numbers are written in base 36, since a custom ID holds 100 characters.
func formatNumber(n int64) string { return strconv.FormatInt(n, 36) }

// customField is for a number that get reports as set or not.
func customField(letter byte, get func() (n int64, set bool), put func(n int64)) field {
	return field{
		letter: letter,
		encode: func() string {
			if n, set := get(); set {
				return formatNumber(n)
			}
			return ""
		},
		decode: func(_ *request, text string) bool {
			n, err := strconv.ParseUint(text, 36, 63)
			if err == nil {
				put(int64(n))
			}
			return err == nil
		},
	}
}

func numberField[N ~int64](letter byte, value *N) field {
	return customField(letter, func() (int64, bool) { return int64(*value), *value != 0 }, func(n int64) { *value = N(n) })
}

func flagField(letter byte, flag *bool) field {
	return customField(letter, func() (int64, bool) { return 1, *flag }, func(int64) { *flag = true })
}

func rankField(letter byte, rank *rules.OptionalRank) field {
	return customField(letter,
		func() (int64, bool) { return int64(rank.Rank), rank.Set },
		func(n int64) { *rank = rules.Some(permissions.Rank(n)) })
}

func pageField(page *int) field {
	const lastPage = 1 << 24 // keeps an offset from overflowing
	return customField(pageLetter,
		func() (int64, bool) { return int64(*page), *page != 0 },
		func(n int64) { *page = int(min(n, lastPage)) })
}

// subjectField is for a subject while it is a role, or while it is a member.
func subjectField(letter byte, subject *permissions.Subject, role bool) field {
	return customField(letter,
		func() (int64, bool) { return int64(subject.ID), subject.ID != 0 && subject.Role == role },
		func(n int64) { *subject = permissions.Subject{ID: permissions.ID(n), Role: role} })
}

func textField[T ~string](letter byte, value *T) field {
	return field{
		letter: letter,
		encode: func() string { return string(*value) },
		decode: func(_ *request, text string) bool {
			*value = T(text)
			return true
		},
	}
}

// patternField writes a digest, since a pattern might not fit.
func patternField(letter byte, pattern *permissions.Pattern) field {
	return field{
		letter: letter,
		encode: func() string {
			if *pattern == "" {
				return ""
			}
			return phrase.Digest(string(*pattern))
		},
		decode: func(r *request, digest string) bool {
			for _, known := range analysis.Patterns(r.Actor.Catalog, r.Actor.Policy) {
				if phrase.Digest(string(known)) == digest {
					*pattern = known
					return true
				}
			}
			return false
		},
	}
}
