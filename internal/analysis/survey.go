package analysis

import (
	"slices"
	"time"

	"github.com/rankgate/rankgate/permissions"
)

// Setting is what a policy is read against.
type Setting struct {
	Catalog *permissions.Catalog
	Places  []permissions.Place // the server's channels and categories
	Now     time.Time
	// Roles holds the roles of the members for whom they are known. The bot has
	// no member list, so others are taken to have none.
	Roles map[permissions.ID][]permissions.ID
}

// Audience is a role or member that rules name or, without a subject, anyone
// who holds a rank and nothing else.
type Audience struct {
	Subject permissions.Subject
	Rank    permissions.Rank
}

// holding returns a role or member as it was at another rank. A rank stays itself.
func (a Audience) holding(rank permissions.Rank) Audience {
	if a.Subject.ID != 0 {
		a.Rank = rank
	}
	return a
}

// Member returns somebody who stands for an audience.
func (s Setting) Member(a Audience) permissions.Member {
	switch {
	case a.Subject.ID == 0:
		return permissions.Member{MinRank: a.Rank}
	case a.Subject.Role:
		// As a role of its own, @everyone would move up a tier of overrides,
		// which changes nothing for somebody without other roles.
		return permissions.Member{Roles: []permissions.ID{a.Subject.ID}}
	}
	return permissions.Member{ID: a.Subject.ID, Roles: s.Roles[a.Subject.ID]}
}

// audiences lists @everyone, the roles and members that the policies name, and
// the ranks that the last of them defines. Their ranks are those in the last.
func (s Setting) audiences(policies ...*permissions.Policy) []Audience {
	last := policies[len(policies)-1]
	var all []Audience
	seen := map[permissions.Subject]bool{{}: true}
	add := func(subject permissions.Subject) {
		if !seen[subject] {
			seen[subject] = true
			all = append(all, Audience{subject, last.Rank(s.Member(Audience{Subject: subject}), s.Now)})
		}
	}
	add(permissions.RoleSubject(last.Guild()))
	for _, roles := range []bool{true, false} {
		for _, policy := range policies {
			for _, rule := range permissions.Rules[permissions.Rule](policy) {
				if subject := rule.Key().Subject; subject.Role == roles {
					add(subject)
				}
			}
		}
	}
	for _, name := range permissions.Rules[permissions.RankName](last) {
		if name.Rank > all[0].Rank {
			all = append(all, Audience{Rank: name.Rank})
		}
	}
	return all
}

// distinctPlaces returns the place that no scope reaches, and each place that
// is a rule's scope. Any other is decided like the nearest of these around it.
func (s Setting) distinctPlaces(policies ...*permissions.Policy) []permissions.Place {
	scopes := map[permissions.ID]bool{}
	for _, policy := range policies {
		for _, rule := range permissions.Rules[permissions.Rule](policy) {
			scopes[rule.Key().Scope] = true
		}
	}
	places := []permissions.Place{{}}
	for _, place := range s.Places {
		if scopes[scopeOf(place)] {
			places = append(places, place)
		}
	}
	return places
}

func scopeOf(place permissions.Place) permissions.ID {
	if place.Channel != 0 {
		return place.Channel
	}
	return place.Category
}

// survey tabulates what members can run under one policy. With thousands of
// named members, asking for every cell would take seconds; but where a member's
// own rules do not reach, they fare like anyone of their rank.
type survey struct {
	policy   *permissions.Policy
	commands []permissions.Command
	places   []permissions.Place
	now      time.Time
	own      map[permissions.Subject][]permissions.Key
	byRank   map[permissions.Rank]table
}

// table has a row of places for each command: 1 where it can be run, else 0.
type table []byte

func newSurvey(p *permissions.Policy, commands []permissions.Command, places []permissions.Place, now time.Time) *survey {
	s := &survey{p, commands, places, now, map[permissions.Subject][]permissions.Key{}, map[permissions.Rank]table{}}
	for _, rule := range permissions.Rules[permissions.Rule](p) {
		_, isRank := rule.(permissions.Assignment)
		if key := rule.Key(); !isRank && permissions.Holds(rule, now) && s.isOwn(rule) {
			s.own[key.Subject] = append(s.own[key.Subject], key)
		}
	}
	return s
}

// isOwn reports whether a rule is about some members rather than all.
func (s *survey) isOwn(rule permissions.Rule) bool {
	subject := rule.Key().Subject
	return subject.ID != 0 && subject != permissions.RoleSubject(s.policy.Guild())
}

// of writes a member's table over t, and returns it.
func (s *survey) of(m permissions.Member, t table) table {
	t = append(t[:0], s.ofRank(s.policy.Rank(m, s.now))...)
	keys := s.own[permissions.MemberSubject(m.ID)]
	for _, role := range m.Roles {
		keys = slices.Concat(keys, s.own[permissions.RoleSubject(role)])
	}
	for _, run := range s.runs(keys) {
		for i, place := range s.places {
			if slices.ContainsFunc(run.scopes, place.In) {
				s.ask(t, m, run.from, run.to, i)
			}
		}
	}
	return t
}

func (s *survey) ofRank(rank permissions.Rank) table {
	if s.byRank[rank] == nil {
		s.byRank[rank] = make(table, len(s.commands)*len(s.places))
		for i := range s.places {
			s.ask(s.byRank[rank], permissions.Member{MinRank: rank}, 0, len(s.commands), i)
		}
	}
	return s.byRank[rank]
}

// run is neighbouring commands that the same of a member's own rules cover.
type run struct {
	from, to int
	scopes   []permissions.ID // of those rules
}

func (s *survey) runs(keys []permissions.Key) (runs []run) {
	covers := func(key permissions.Key, c int) bool {
		return key.Pattern == "" || key.Pattern.Covers(s.commands[c].Name)
	}
	for from, to := 0, 1; from < len(s.commands); to++ {
		if to < len(s.commands) && !slices.ContainsFunc(keys, func(key permissions.Key) bool { return covers(key, from) != covers(key, to) }) {
			continue
		}
		r := run{from: from, to: to}
		for _, key := range keys {
			if covers(key, from) {
				r.scopes = append(r.scopes, key.Scope)
			}
		}
		if from = to; r.scopes != nil {
			runs = append(runs, r)
		}
	}
	return runs
}

// ask decides a run of commands in one place. A suspension, the channel's rule
// or the member's own override decides them all as it does the first.
func (s *survey) ask(t table, m permissions.Member, from, to, place int) {
	var (
		request = permissions.Request{Member: m, Place: s.places[place]}
		cell    byte
		settled bool
	)
	for c := from; c < to; c++ {
		if !settled {
			request.Command = s.commands[c]
			d := s.policy.Decide(request, s.now)
			settled = d.Step < permissions.StepOverride || d.Step == permissions.StepOverride && s.isOwn(d.Rule)
			if cell = 0; d.Allowed {
				cell = 1
			}
		}
		t[c*len(s.places)+place] = cell
	}
}

func (s *survey) row(t table, command int) table { return t[command*len(s.places):][:len(s.places)] }
