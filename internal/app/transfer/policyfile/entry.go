package policyfile

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// An entry is one rule as a file spells it. Its methods report a faulty value
// and carry on with a zero one, so that one reading finds every problem.
type entry struct {
	*report
	reader *reader
	line   int
	values map[string]*yaml.Node
	// literal takes IDs and commands as written, without asking if they exist.
	literal bool
	uses    []use
}

func (e *entry) rankName() permissions.Rule {
	return permissions.RankName{Rank: e.rank("rank"), Name: e.required("name"), Description: e.optional("description")}
}

func (e *entry) assignment() permissions.Rule {
	return permissions.Assignment{Subject: e.subject(), Rank: e.rank("rank"), Expires: e.expires()}
}

func (e *entry) requirement() permissions.Rule {
	return permissions.Requirement{Pattern: e.command(), Scope: e.scope(), Rank: e.rank("rank")}
}

func (e *entry) override() permissions.Rule {
	o := permissions.Override{
		Subject: e.subject(), Effect: permissions.Effect(phrase.Fold(e.required("effect"))), Pattern: e.command(), Scope: e.scope(),
		Expires: e.expires(), Reason: e.optional("reason"),
	}
	if e.has("below") {
		o.Below = e.rank("below")
	}
	return o
}

func (e *entry) channelRule() permissions.Rule {
	return permissions.ChannelRule{Channel: e.channel("channel"), Read: e.rank("read"), Write: e.rank("write")}
}

func (e *entry) participant() permissions.Rule {
	return permissions.Participant{Channel: e.channel("channel"), Subject: e.subject()}
}

func (e *entry) appointment() permissions.Rule {
	word := phrase.Fold(e.required("as"))
	level, _ := analysis.StaffLevelNamed(word)
	if level == permissions.NotStaff && word != "" {
		e.failAt("as", "A member is appointed as owner, helper or participant, not %.40q.", word)
	}
	return permissions.Appointment{Channel: e.channel("channel"), Member: e.member(), As: level, Expires: e.expires()}
}

func (e *entry) mode() permissions.Rule {
	word := phrase.Fold(e.required("mode"))
	if word != restricted && word != secret && word != "" {
		e.failAt("mode", "A mode is restricted or secret, not %.40q. For an open channel, remove the entry.", word)
	}
	return permissions.ChannelMode{Channel: e.channel("channel"), Secret: word == secret}
}

func (e *entry) logChannel() permissions.Rule {
	return permissions.LogChannel{Channel: e.channel("log_channel")}
}

func (e *entry) appeal() permissions.Rule { return permissions.Appeal{Text: e.required("appeal")} }

func (e *entry) has(key string) bool { return e.values[key] != nil }

func (e *entry) failAt(key, format string, args ...any) { e.fail(e.values[key].Line, format, args...) }

func (e *entry) optional(key string) string {
	if n := e.values[key]; n != nil && !blank(n) && e.expect(n, yaml.ScalarNode, "a single value for "+strconv.Quote(key)) {
		return n.Value
	}
	return ""
}

// required returns the value of a key, or nothing after reporting why. A key
// without a value never counts as absent: YAML reads "channel: #general" that
// way, and the rule would then hold everywhere.
func (e *entry) required(key string) string {
	n := e.values[key]
	switch {
	case n == nil:
		e.fail(e.line, "This entry needs %q.", key)
	case blank(n), n.Kind == yaml.ScalarNode && strings.TrimSpace(n.Value) == "":
		e.failAt(key, "%q has no value. %s", key, quoting)
	default:
		return e.optional(key)
	}
	return ""
}

// rank reads a number, or the name that the file gives a rank.
func (e *entry) rank(key string) permissions.Rank {
	text := phrase.Fold(e.required(key))
	if rank, named := e.reader.ranks[text]; named {
		return rank
	}
	n, err := strconv.Atoi(text)
	switch {
	case text == "":
	case err != nil:
		names := slices.Sorted(maps.Keys(e.reader.ranks))
		e.failAt(key, "%.40q is neither a number from 0 to %d nor the name of a rank in this file.%s", text, permissions.MaxRank, hint(text, names))
	case n < 0 || n > int(permissions.MaxRank):
		e.failAt(key, "Ranks run from 0 to %d, so there is no rank %d.", permissions.MaxRank, n)
	default:
		return permissions.Rank(n)
	}
	return -1
}

func (e *entry) command() permissions.Pattern {
	text := phrase.Fold(e.required("command"))
	if text == "" || e.literal {
		return permissions.Pattern(text)
	}
	if pattern, seen := e.reader.patterns[text]; seen {
		return pattern
	}
	pattern, err := e.reader.Catalog.Resolve(text)
	switch {
	case err != nil:
		e.failAt("command", "%s", err)
	case len(e.reader.Catalog.Governed(pattern)) == 0:
		e.failAt("command", "A rule for %q would have no effect, since no server's rules decide who runs it. Remove the entry.", pattern)
	default:
		e.reader.patterns[text] = pattern
	}
	return pattern
}

func (e *entry) expires() time.Time {
	if !e.has("expires") {
		return time.Time{}
	}
	text := phrase.Fold(e.required("expires"))
	if text == "" || text == "never" {
		return time.Time{}
	}
	spelt := strings.Replace(strings.ToUpper(text), " ", "T", 1)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04Z07:00", "2006-01-02T15:04", time.DateOnly} {
		// A time before 1970 is a slip, and the zero time would mean never.
		if t, err := time.Parse(layout, spelt); err == nil && t.Unix() > 0 {
			return time.Unix(t.Unix(), 0).UTC()
		}
	}
	e.failAt("expires", "%.40q is not a time. Write it as 2030-01-31T18:00:00Z, or 2030-01-31 for midnight UTC.", e.values["expires"].Value)
	return time.Time{}
}

func (e *entry) subject() permissions.Subject {
	switch {
	case e.has("role") == e.has("member"):
		e.fail(e.line, `This entry needs either "role" or "member".`)
		return permissions.Subject{}
	case e.has("role"):
		return permissions.RoleSubject(e.find("role", role))
	}
	return permissions.MemberSubject(e.member())
}

func (e *entry) member() permissions.ID {
	id := e.id("member")
	if found, ok := e.reader.directory.byID[id]; ok && !e.literal {
		e.failAt("member", "%s is the ID of a %s, not of a member.", id, found.kind)
	}
	return id
}

// origin returns the server that the file says it is from, if it says.
func (e *entry) origin() permissions.ID {
	if !e.has("server") {
		return 0
	}
	return e.id("server")
}

// id reads a reference to something that cannot be found by name.
func (e *entry) id(key string) permissions.ID {
	text := e.required(key)
	id := parseReference(text).id
	if id == 0 && text != "" {
		e.failAt(key, "%.40q is not a Discord ID, and a %s cannot be found by name.", text, key)
	}
	return id
}

func (e *entry) scope() permissions.ID {
	switch {
	case e.has("channel") && e.has("category"):
		e.fail(e.line, `An entry can have "channel" or "category", but not both.`)
	case e.has("channel"):
		return e.find("channel", channel)
	case e.has("category"):
		return e.find("category", category)
	}
	return 0
}

// channel is find for the rules that do nothing for a category.
func (e *entry) channel(key string) permissions.ID {
	id := e.find(key, channel)
	if found := e.reader.directory.byID[id]; found.kind == category && !e.literal {
		e.failAt(key, "%.40q is a category, and this needs a channel.", cmp.Or(found.name, id.String()))
	}
	return id
}

// find returns the ID in this server of the role, channel or category under a key.
func (e *entry) find(key string, k kind) permissions.ID {
	text := e.required(key)
	if text == "" {
		return 0
	}
	d := e.reader.directory
	ref := d.reference(text, k)
	id := ref.id
	if !e.literal || id == 0 {
		var err error
		if id, err = d.find(ref, k); err != nil {
			e.failAt(key, "%s", err)
			return 0
		}
	}
	e.uses = append(e.uses, use{line: e.values[key].Line, written: ref, id: id})
	return id
}
