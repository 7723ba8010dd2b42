package tux

import (
	"fmt"
	"strings"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// A report is what the output says of one server.
type report struct {
	moved   []string
	remarks []string
}

func (r *report) skip(format string, args ...any) {
	r.remarks = append(r.remarks, "skipped "+fmt.Sprintf(format, args...))
}

func (r *report) note(format string, args ...any) {
	r.remarks = append(r.remarks, "note: "+fmt.Sprintf(format, args...))
}

func (r *report) count(n int, noun string) {
	if n > 0 {
		r.moved = append(r.moved, phrase.Count(n, noun))
	}
}

func (r *report) countRules(changes []permissions.Change) {
	var ranks, roles, commands, logChannels int
	for _, change := range changes {
		switch change.Rule().(type) {
		case permissions.RankName:
			if change.After != nil {
				ranks++
			}
		case permissions.Assignment:
			roles++
		case permissions.Requirement:
			commands++
		case permissions.LogChannel:
			logChannels++
		}
	}
	if len(changes) > logChannels {
		r.moved = append(r.moved, phrase.Count(ranks, "rank"), phrase.Count(roles, "role"), phrase.Count(commands, "command"))
	}
	if logChannels > 0 {
		r.moved = append(r.moved, "the log channel")
	}
}

// summary says what came over, even if an error stopped the rest.
func (r *report) summary(err error) string {
	moved := strings.Join(r.moved, ", ")
	switch {
	case err != nil && moved != "":
		return fmt.Sprintf("%s, then failed: %v", moved, err)
	case err != nil:
		return "failed: " + err.Error()
	case moved == "":
		return "nothing to change"
	}
	return moved
}
