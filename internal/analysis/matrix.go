package analysis

import (
	"slices"
	"time"

	"github.com/rankgate/rankgate/permissions"
)

// matrix tabulates what members can run under one policy. With thousands of
// named members, asking for every cell would take seconds; but where a member's
// own rules do not reach, they fare like anyone of their rank.
type matrix struct {
	policy   *permissions.Policy
	commands []permissions.Command
	places   []permissions.Place
	around   []int // for each place, the index of its category, or else of the whole server
	now      time.Time
	own      map[permissions.Subject][]permissions.Key
	byRank   map[permissions.Rank]table
	covered  map[permissions.Pattern][]bool
}

// table has a row of places for each command: 1 where it can be run, else 0.
type table []byte

func newMatrix(p *permissions.Policy, commands []permissions.Command, places []permissions.Place, now time.Time) *matrix {
	m := &matrix{
		policy: p, commands: commands, places: places, around: surroundings(places), now: now,
		own: map[permissions.Subject][]permissions.Key{}, byRank: map[permissions.Rank]table{}, covered: map[permissions.Pattern][]bool{},
	}
	for _, rule := range permissions.Rules[permissions.Rule](p) {
		_, isRank := rule.(permissions.Assignment)
		if key := rule.Key(); !isRank && permissions.Holds(rule, now) && m.isOwn(rule) {
			m.own[key.Subject] = append(m.own[key.Subject], key)
		}
	}
	return m
}

func surroundings(places []permissions.Place) []int {
	categories := map[permissions.ID]int{}
	for i, place := range places {
		if place.Channel == 0 {
			categories[place.Category] = i
		}
	}
	around := make([]int, len(places))
	for i, place := range places {
		if place.Channel != 0 {
			around[i] = categories[place.Category]
		}
	}
	return around
}

// isOwn reports whether a rule is about some members rather than all.
func (m *matrix) isOwn(rule permissions.Rule) bool {
	subject := rule.Key().Subject
	return subject.ID != 0 && subject != permissions.RoleSubject(m.policy.Guild())
}

// of writes a member's table over t, and returns it.
func (m *matrix) of(member permissions.Member, t table) table {
	t = append(t[:0], m.ofRank(m.policy.Rank(member, m.now))...)
	keys := m.own[permissions.MemberSubject(member.ID)]
	for _, role := range member.Roles {
		keys = slices.Concat(keys, m.own[permissions.RoleSubject(role)])
	}
	for _, run := range m.runs(keys) {
		for i, place := range m.places {
			if slices.ContainsFunc(run.scopes, place.In) {
				m.ask(t, member, run.from, run.to, i)
			}
		}
	}
	return t
}

func (m *matrix) ofRank(rank permissions.Rank) table {
	if m.byRank[rank] == nil {
		m.byRank[rank] = make(table, len(m.commands)*len(m.places))
		for i := range m.places {
			m.ask(m.byRank[rank], permissions.Member{MinRank: rank}, 0, len(m.commands), i)
		}
	}
	return m.byRank[rank]
}

// run is neighbouring commands that the same of a member's own rules cover.
type run struct {
	from, to int
	scopes   []permissions.ID // of those rules
}

func (m *matrix) runs(keys []permissions.Key) (runs []run) {
	covers := make([][]bool, len(keys))
	for i, key := range keys {
		covers[i] = m.coveredBy(key.Pattern)
	}
	for from, to := 0, 1; from < len(m.commands); to++ {
		if to < len(m.commands) && !slices.ContainsFunc(covers, func(covered []bool) bool { return covered[from] != covered[to] }) {
			continue
		}
		r := run{from: from, to: to}
		for i, key := range keys {
			if covers[i][from] {
				r.scopes = append(r.scopes, key.Scope)
			}
		}
		if r.scopes != nil {
			runs = append(runs, r)
		}
		from = to
	}
	return runs
}

// coveredBy tells for each command whether a rule with a pattern, or with none, bears on it.
func (m *matrix) coveredBy(pattern permissions.Pattern) []bool {
	if m.covered[pattern] == nil {
		for _, command := range m.commands {
			m.covered[pattern] = append(m.covered[pattern], pattern == "" || pattern.Covers(command.Name))
		}
	}
	return m.covered[pattern]
}

// ask decides a run of commands in one place. A suspension, the channel's rule
// or the member's own override decides them all as it does the first, unless the
// member is on the channel's staff.
func (m *matrix) ask(t table, member permissions.Member, from, to, place int) {
	request := permissions.Request{Member: member, Place: m.places[place]}
	var (
		cell    byte
		settled bool
		isStaff = m.policy.Appointed(member.ID, request.Place.Channel, m.now) >= permissions.StaffHelper
	)
	for c := from; c < to; c++ {
		if !settled {
			request.Command = m.commands[c]
			d := m.policy.Decide(request, m.now)
			settled = d.Step < permissions.StepOverride || d.Step == permissions.StepOverride && !isStaff && m.isOwn(d.Rule)
			cell = 0
			if d.Allowed {
				cell = 1
			}
		}
		t[c*len(m.places)+place] = cell
	}
}

func (m *matrix) row(t table, command int) table { return t[command*len(m.places):][:len(m.places)] }
