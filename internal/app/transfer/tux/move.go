package tux

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rankgate/rankgate/permissions"
)

// A move adds one server's Tux rules to a draft of its policy.
//
// It keeps two promises. Whatever was once set or removed in rankgate stays so.
// And a rule comes over only if, beside the rules that are there, it gives
// nobody a command that Tux refused them.
type move struct {
	tux     *server
	catalog *permissions.Catalog
	authors map[permissions.Key]author
	draft   *permissions.Draft
	base    *permissions.Policy // what the current step starts from

	written map[permissions.Key]permissions.Rule // nil for a rule that was removed
	report
}

func (m *move) run() error {
	for _, step := range []func(){m.ranks, m.tighten} {
		step()
		if err := m.rebase(); err != nil {
			return err
		}
	}
	m.assignments()
	m.requirements()
	m.leftovers()
	m.settings()
	return nil
}

// rebase lets later steps see what has been written so far.
func (m *move) rebase() (err error) {
	rules := map[permissions.Key]permissions.Rule{}
	for _, rule := range permissions.Rules[permissions.Rule](m.base) {
		rules[rule.Key()] = rule
	}
	maps.Copy(rules, m.written)
	maps.DeleteFunc(rules, func(_ permissions.Key, rule permissions.Rule) bool {
		a, assigns := rule.(permissions.Assignment)
		return rule == nil || assigns && rules[permissions.RankName{Rank: a.Rank}.Key()] == nil // it goes with its rank
	})
	m.base, err = permissions.NewPolicy(m.tux.id, slices.Collect(maps.Values(rules))...)
	return err
}

// vacant reports whether a rule is news and no admin has had a say on it. It
// gives the reason if what an admin said differs.
func (m *move) vacant(what string, rule permissions.Rule) bool {
	switch current := m.base.Rule(rule.Key()); {
	case m.authors[rule.Key()] == nobody:
		return true
	case m.authors[rule.Key()] == anImport:
		return current != rule
	case current == nil:
		m.skip("%s: it was removed in rankgate", what)
	case current != rule:
		m.skip("%s: it is set differently in rankgate", what)
	}
	return false
}

func (m *move) put(what string, rule permissions.Rule) bool {
	if err := m.draft.Put(rule); err != nil {
		m.skip("%s: %v", what, err)
		return false
	}
	m.written[rule.Key()] = rule
	return true
}

func (m *move) delete(rule permissions.Rule) {
	m.draft.Delete(rule.Key())
	m.written[rule.Key()] = nil
}

// remove deletes a rule of an earlier import, and says why.
func (m *move) remove(rule permissions.Rule, format string, args ...any) {
	m.delete(rule)
	m.remarks = append(m.remarks, "removed "+fmt.Sprintf(format, args...))
}

func (m *move) assignments() {
	for _, a := range m.tux.assignments {
		what := fmt.Sprintf("role %s", a.role)
		rule := permissions.Assignment{Subject: permissions.RoleSubject(a.role), Rank: a.rank}
		switch _, defined := m.base.RankName(a.rank); {
		case a.rankGuild == 0:
			m.skip("%s: its rank was deleted in Tux", what)
		case a.rankGuild != m.tux.id:
			m.skip("%s: its rank belongs to another server (%s)", what, a.rankGuild)
		case !m.vacant(what, rule):
		case !defined:
			m.skip("%s: rankgate has no rank %d here", what, a.rank)
		default:
			if gain := m.beyondTux(a.rank); gain != "" {
				m.skip("%s: by the rules in rankgate, rank %d would %s, which Tux did not", what, a.rank, gain)
			} else {
				m.put(what, rule)
			}
		}
	}
}

// beyondTux names something that rankgate's own rules give to a rank and Tux
// did not, if there is anything.
func (m *move) beyondTux(rank permissions.Rank) string {
	reaches := func(threshold permissions.Rank) bool { return 0 < threshold && threshold <= rank }
	for _, rule := range permissions.Rules[permissions.Rule](m.base) {
		switch r := rule.(type) {
		case permissions.Requirement:
			for _, command := range m.catalog.Governed(r.Pattern) {
				governs, _ := m.base.Requirement(command.Name, permissions.Place{Channel: r.Scope})
				if needs, ok := m.tux.needs(command.Name); reaches(governs.Rank) && (!ok || needs > rank) {
					return "open /" + command.Path
				}
			}
		case permissions.ChannelRule:
			if reaches(r.Read) || reaches(r.Write) {
				return "open channel " + r.Channel.String()
			}
		case permissions.Override:
			if reaches(r.Below) {
				return "lift a deny of " + string(r.Pattern)
			}
		}
	}
	return ""
}

func (m *move) requirements() {
	for _, c := range counterparts() {
		rank, ok := m.tux.needs(c.name)
		if !ok || !m.offers(c) {
			continue
		}
		path := "/" + m.catalog.Path(c.name)
		what := fmt.Sprintf("%s at rank %d", path, rank)
		rule := permissions.Requirement{Pattern: c.name, Rank: rank}
		if !m.vacant(what, rule) {
			continue
		}
		if obstacle := m.obstacle(rule); obstacle != "" {
			m.skip("%s: %s", what, obstacle)
		} else if m.put(what, rule) {
			m.explain(c, path, rank)
		}
	}
}

// offers reports whether the catalog has a counterpart, as a single command.
func (m *move) offers(c counterpart) bool {
	commands := m.catalog.Governed(c.name)
	return len(commands) == 1 && commands[0].Name == c.name
}

// obstacle says why a requirement cannot join the rules in rankgate, if it cannot.
func (m *move) obstacle(r permissions.Requirement) string {
	for _, pattern := range m.catalog.Patterns() {
		if pattern.Covers(r.Pattern) && m.authors[permissions.Requirement{Pattern: pattern}.Key()] == anAdmin {
			return fmt.Sprintf("the rank for all of %s was set or removed in rankgate", pattern)
		}
	}
	for _, a := range permissions.Rules[permissions.Assignment](m.base) {
		if a.Rank >= r.Rank && m.tux.rankOf(a.Subject) < r.Rank {
			return fmt.Sprintf("it would open to %s, which has rank %d in rankgate but not in Tux", a.Subject.ID, a.Rank)
		}
	}
	return ""
}

// explain points out what an admin might not expect of a new requirement.
func (m *move) explain(c counterpart, path string, rank permissions.Rank) {
	row, _ := m.tux.lookUp(c.tux)
	if _, set := m.tux.lookUp(c.also); c.also != "" && !set {
		m.note("%s also does the work of %q, which had no rank in Tux", path, c.also)
	} else if rank > m.tux.commands[row] {
		m.note("%s needs rank %d rather than %d, since it also does the work of %q", path, rank, m.tux.commands[row], c.also)
	}
	if rank == 0 {
		m.note("%s needs rank 0, so EVERYONE can run it, as in Tux", path)
	} else if !slices.ContainsFunc(m.tux.ranks, func(r permissions.RankName) bool { return r.Rank == rank }) {
		m.note("%s needs rank %d or higher, as in Tux, where that rank is not defined", path, rank)
	}
}

// leftovers lists the rows of Tux that decide no rankgate command.
func (m *move) leftovers() {
	reasons := map[string]string{}
	for row := range m.tux.commands {
		reasons[row] = "rankgate has no command that it decided in Tux"
	}
	for _, c := range counterparts() {
		row, set := m.tux.lookUp(c.tux)
		also, alsoSet := m.tux.lookUp(c.also)
		if !m.offers(c) {
			continue
		}
		if set {
			delete(reasons, row)
		}
		if alsoSet && set && m.tux.commands[also] >= m.tux.commands[row] {
			delete(reasons, also)
		} else if _, listed := reasons[also]; alsoSet && listed {
			reasons[also] = fmt.Sprintf("it is part of /%s, which does more and so follows %q", m.catalog.Path(c.name), c.tux)
		}
	}
	for _, row := range slices.Sorted(maps.Keys(reasons)) {
		m.skip("command %q: %s", row, reasons[row])
	}
}
