package policyfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// maxProblems keeps an error readable, and within one Discord embed.
const maxProblems = 10

type problem struct {
	line  int
	cause string
}

// A report gathers what is wrong with a file and what is worth knowing about it.
type report struct {
	problems []problem
	notes    []string
}

// fail records a problem, unless it is a repeat or there are enough already.
func (r *report) fail(line int, format string, args ...any) {
	if r.full() {
		return
	}
	if p := (problem{line, fmt.Sprintf(format, args...)}); !slices.Contains(r.problems, p) {
		r.problems = append(r.problems, p)
	}
}

func (r *report) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// full reports whether there are more problems than will be shown, so that
// reading on is pointless.
func (r *report) full() bool { return len(r.problems) > maxProblems }

// err returns the problems in order of line, or nil if there are none.
func (r *report) err() error {
	if len(r.problems) == 0 {
		return nil
	}
	shown := r.problems[:min(len(r.problems), maxProblems)]
	slices.SortStableFunc(shown, func(a, b problem) int { return cmp.Compare(a.line, b.line) })
	var lines []string
	for _, p := range shown {
		lines = append(lines, fmt.Sprintf("Line %d: %s", p.line, p.cause))
	}
	if r.full() {
		lines = append(lines, "There are more problems. Fix these and try again.")
	}
	return refuse("%s", strings.Join(lines, "\n"))
}

func refuse(format string, args ...any) error {
	return &permissions.Refusal{Reason: fmt.Sprintf(format, args...)}
}

// hint returns a sentence that suggests the choice spelt most like typed, with
// a space before it, or nothing if there are no choices.
func hint(typed string, choices []string) string {
	if len(choices) == 0 {
		return ""
	}
	typed = phrase.Fold(fmt.Sprintf("%.100s", typed))
	nearest := slices.MinFunc(choices, func(a, b string) int {
		return levenshtein.ComputeDistance(typed, phrase.Fold(a)) - levenshtein.ComputeDistance(typed, phrase.Fold(b))
	})
	return fmt.Sprintf(" Did you mean %.40q?", nearest)
}
