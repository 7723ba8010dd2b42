package permissions

import (
	"strings"
	"unicode"
)

// A Pattern is a command's name, such as "moderation.cases.view", or its start
// up to a dot. It covers every command at or below it.
type Pattern string

// Everything is the pattern that covers all commands. Only overrides may use it.
const Everything Pattern = "*"

// maxParts is the depth of module.command.group.subcommand.
const maxParts = 4

// Covers reports whether name is p or lies below it.
func (p Pattern) Covers(name Pattern) bool {
	rest, ok := strings.CutPrefix(string(name), string(p))
	return p == Everything || ok && (rest == "" || rest[0] == '.')
}

// parent returns the next broader pattern: Everything above a module, and
// nothing above that.
func (p Pattern) parent() Pattern {
	if dot := strings.LastIndexByte(string(p), '.'); dot >= 0 {
		return p[:dot]
	}
	if p == Everything {
		return ""
	}
	return Everything
}

func (p Pattern) validate() error {
	if p == Everything {
		return nil
	}
	foreign := func(r rune) bool {
		if 'a' <= r && r <= 'z' { // nearly all, and Unicode's tables are slow
			return false
		}
		return unicode.IsUpper(r) || !unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) && r != '-' && r != '_'
	}
	parts := strings.Split(string(p), ".")
	for _, part := range parts {
		if part == "" || strings.ContainsFunc(part, foreign) || len(parts) > maxParts {
			return invalid("%.40q is not the name of a command: write up to %d lowercase words joined by dots.", p, maxParts)
		}
	}
	return nil
}
