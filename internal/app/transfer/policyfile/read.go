package policyfile

import (
	"strconv"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/rankgate/rankgate/internal/text/limits"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Read returns the rules that a file sets for a server: all of them, or an
// error. The error is a *permissions.Refusal in plain text, with a line for
// each of the first few problems.
func Read(data []byte, t Target) (File, error) {
	root, err := parse(data)
	if err != nil {
		return File{}, err
	}
	if err := checkFrame(root); err != nil {
		return File{}, err
	}
	r := &reader{
		Target: t,
		lines:  map[permissions.Key]int{}, ranks: map[string]permissions.Rank{}, patterns: map[string]permissions.Pattern{},
	}
	r.read(root)
	if err := r.err(); err != nil {
		return File{}, err
	}
	return File{Rules: r.rules, Notes: r.notes}, nil
}

// checkFrame makes sure that a file is ours, of a known version and whole.
// Whatever else is wrong with one that is not would only mislead.
func checkFrame(root *yaml.Node) error {
	if format, line := peek(root, "format"); format != formatName {
		return refuse(`Line %d: This is not a rankgate export, which starts with "format: %s". Make one with /config export.`, line, formatName)
	}
	version, line := peek(root, "version")
	switch n, _ := strconv.Atoi(version); {
	case n > formatVersion:
		return refuse("Line %d: The file has format version %d, and this rankgate reads up to version %d. Upgrade rankgate.", line, n, formatVersion)
	case n < 1:
		return refuse(`Line %d: The file needs a version: write "version: %d".`, line, formatVersion)
	}
	if end, _ := peek(root, "end"); end != "true" {
		last := root
		for len(last.Content) > 0 {
			last = last.Content[len(last.Content)-1]
		}
		return refuse(`Line %d: The file stops here without "end: true", so it may have been cut short. If it is whole, add that as its last line.`, last.Line)
	}
	return nil
}

// A reader turns the nodes of one file into rules.
type reader struct {
	Target
	report
	directory *directory

	rules    []permissions.Rule
	lines    map[permissions.Key]int        // where each rule is, also a faulty one
	ranks    map[string]permissions.Rank    // by folded name
	patterns map[string]permissions.Pattern // by the text that resolved to them
}

func (r *reader) read(root *yaml.Node) {
	keys := []string{"format", "version", "server", "log_channel", "appeal", "full_names", "end"}
	for _, s := range sections() {
		keys = append(keys, s.name)
	}
	top := &entry{reader: r, report: &r.report, line: root.Line, values: r.mapping(root, keys)}
	r.directory = newDirectory(r.Target, top.origin(), r.fullNames(top.values["full_names"]), &r.report)

	for _, s := range sections() {
		for _, node := range r.list(top.values[s.name]) {
			if r.full() {
				return
			}
			before := len(r.problems)
			if values := r.mapping(node, s.keys); values != nil {
				r.readEntry(node.Line, values, s.rule, len(r.problems) > before)
			}
		}
	}
	if node := top.values["log_channel"]; node != nil && phrase.Fold(node.Value) != "none" {
		r.readEntry(node.Line, top.values, (*entry).logChannel, false)
	}
	if node := top.values["appeal"]; node != nil && phrase.Fold(node.Value) != "none" {
		r.readEntry(node.Line, top.values, (*entry).appeal, false)
	}
	if !r.has(permissions.RankName{Rank: 0}) {
		_, line := peek(root, "ranks")
		r.fail(line, `Rank 0 is everyone's starting rank, so "ranks" has to define it.`)
	}
}

func (r *reader) fullNames(n *yaml.Node) map[permissions.ID]string {
	names := map[permissions.ID]string{}
	for _, item := range r.list(n) {
		if r.expect(item, yaml.ScalarNode, "a name with its <ID>") {
			ref := parseReference(item.Value)
			names[ref.id] = ref.name
		}
	}
	return names
}

// readEntry reads an entry literally first. If that gives a rule which the
// server has, it stands, even though its role, channel or command may be gone.
func (r *reader) readEntry(line int, values map[string]*yaml.Node, build func(*entry) permissions.Rule, misspelt bool) {
	e := &entry{reader: r, report: &report{}, line: line, values: values, literal: true}
	rule := build(e)
	if end := rule.Expiry(); !end.IsZero() && !r.Now.Before(end) {
		r.note("The rule on line %d expired on %s, and is left out.", line, end.Format(time.DateTime+" MST"))
		return
	}
	if len(e.problems) > 0 || r.Policy.Rule(rule.Key()) != rule {
		e = &entry{reader: r, report: &report{}, line: line, values: values}
		rule = build(e)
	}
	for _, use := range e.uses {
		r.directory.record(use)
	}

	if len(e.problems) == 0 && !misspelt {
		r.add(line, rule)
		return
	}
	// A misspelt key is a missing one too, which need not be said twice.
	if !misspelt {
		for _, p := range e.problems {
			r.fail(p.line, "%s", p.cause)
		}
	}
	switch rule.(type) {
	case permissions.RankName, permissions.ChannelRule:
		r.lines[rule.Key()] = line // spares the rules that depend on it the same complaint
	}
}

// add takes a rule, unless the store would refuse it beside those before it.
func (r *reader) add(line int, rule permissions.Rule) {
	if first, twice := r.lines[rule.Key()]; twice {
		r.fail(line, "This rule is about the same thing as the one on line %d. Keep one of them.", first)
		return
	}
	r.lines[rule.Key()] = line
	if _, err := permissions.NewPolicy(r.Policy.Guild(), rule); err != nil {
		r.fail(line, "%s", err)
		return
	}
	switch rule := rule.(type) {
	case permissions.RankName:
		if other, taken := r.ranks[phrase.Fold(rule.Name)]; taken {
			r.fail(line, "Ranks %d and %d cannot both be named %.40q.", other, rule.Rank, rule.Name)
		}
		r.ranks[phrase.Fold(rule.Name)] = rule.Rank
	case permissions.Assignment:
		if !r.has(permissions.RankName{Rank: rule.Rank}) {
			r.fail(line, `Rank %d is assigned but not defined. Add it to "ranks".`, rule.Rank)
		}
	case permissions.Participant:
		if !r.has(permissions.ChannelRule{Channel: rule.Channel}) {
			r.fail(line, `A participant is exempt from a channel's rule, and this channel has none. Add it to "channels".`)
		}
	}
	if r.rules = append(r.rules, rule); len(r.rules) == limits.Rules+1 {
		r.fail(line, "A server can have %d rules, and this is one more.", limits.Rules)
	}
}

func (r *reader) has(rule permissions.Rule) bool { return r.lines[rule.Key()] != 0 }
