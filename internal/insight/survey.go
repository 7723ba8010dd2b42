package insight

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
		if key := rule.Key(); !isRank && key.Subject.ID != 0 && key.Subject != permissions.RoleSubject(p.Guild()) {
			s.own[key.Subject] = append(s.own[key.Subject], key)
		}
	}
	return s
}

// of writes a member's table over t, and returns it.
func (s *survey) of(m permissions.Member, t table) table {
	rank := s.policy.Rank(m, s.now)
	if s.byRank[rank] == nil {
		s.byRank[rank] = make(table, len(s.commands)*len(s.places))
		s.ask(s.byRank[rank], permissions.Member{MinRank: rank}, permissions.Key{})
	}
	t = append(t[:0], s.byRank[rank]...)
	keys := s.own[permissions.MemberSubject(m.ID)]
	for _, role := range m.Roles {
		keys = slices.Concat(keys, s.own[permissions.RoleSubject(role)])
	}
	for _, key := range keys {
		s.ask(t, m, key)
	}
	return t
}

// ask decides the cells that a rule with the given key reaches.
func (s *survey) ask(t table, m permissions.Member, reach permissions.Key) {
	for c, command := range s.commands {
		if reach.Pattern != "" && !reach.Pattern.Covers(command.Name) {
			continue
		}
		row := s.row(t, c)
		for i, place := range s.places {
			if !place.In(reach.Scope) {
				continue
			}
			if row[i] = 0; s.policy.Decide(permissions.Request{Command: command, Member: m, Place: place}, s.now).Allowed {
				row[i] = 1
			}
		}
	}
}

func (s *survey) row(t table, command int) table { return t[command*len(s.places):][:len(s.places)] }
