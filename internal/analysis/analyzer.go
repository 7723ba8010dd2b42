// Package analysis reads a policy against its server: what an edit changes for whom,
// why a decision fell as it did, who can run a command, and what makes no sense.
// Every answer comes from Policy.Decide or from package overwrites, so none can differ
// from the gate's or the sync's.
// It only computes, and its results are data: package wording puts them into words.
package analysis

import (
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Analyzer holds what a policy is read against.
type Analyzer struct {
	Server  *guilds.Guild
	Catalog *permissions.Catalog
	Now     time.Time
	// Roles holds the roles of the members for whom they are known. The bot has
	// no member list, so others are taken to have none.
	Roles map[permissions.ID][]permissions.ID
	// Records is what the bot remembers of the channels. Without it, none has been changed or locked.
	Records overwrites.Records
	// Standing tells who bypasses the gate. Without it, only the server's owner does.
	Standing overwrites.StandingOf
}

// Audience is a role or member that rules name or, without a subject, anyone
// who holds a rank and nothing else.
type Audience struct {
	Subject permissions.Subject
	Rank    permissions.Rank
}

// holding returns a role or member as it was at another rank. A rank stays itself.
func (who Audience) holding(rank permissions.Rank) Audience {
	if who.Subject.ID != 0 {
		who.Rank = rank
	}
	return who
}

// standing is Standing, or what is known without it.
func (a Analyzer) standing(server *guilds.Guild, user permissions.ID) permissions.Standing {
	switch {
	case a.Standing != nil:
		return a.Standing(server, user)
	case user == server.Owner:
		return permissions.ServerOwner
	}
	return permissions.Ordinary
}

// member returns somebody who stands for an audience.
func (a Analyzer) member(who Audience) permissions.Member {
	switch {
	case who.Subject.ID == 0:
		return permissions.Member{MinRank: who.Rank}
	case who.Subject.Role:
		// As a role of its own, @everyone would move up a tier of overrides,
		// which changes nothing for somebody without other roles.
		return permissions.Member{Roles: []permissions.ID{who.Subject.ID}}
	}
	return permissions.Member{ID: who.Subject.ID, Roles: a.Roles[who.Subject.ID]}
}

func (a Analyzer) audience(p *permissions.Policy, subject permissions.Subject) Audience {
	return Audience{subject, p.Rank(a.member(Audience{Subject: subject}), a.Now)}
}

// audiences lists @everyone, the roles and members that the policies name, and
// the ranks that the last of them defines. Their ranks are those in the last. It
// leaves out members who bypass the gate, since no rule decides anything for them.
func (a Analyzer) audiences(policies ...*permissions.Policy) []Audience {
	last := policies[len(policies)-1]
	everyone := permissions.RoleSubject(last.Guild())
	var roles, members []Audience
	seen := map[permissions.Subject]bool{{}: true, everyone: true}
	for _, policy := range policies {
		for _, rule := range permissions.Rules[permissions.Rule](policy) {
			subject := rule.Key().Subject
			if seen[subject] {
				continue
			}
			seen[subject] = true
			if subject.Role {
				roles = append(roles, a.audience(last, subject))
			} else if a.standing(a.Server, subject.ID) == permissions.Ordinary {
				members = append(members, a.audience(last, subject))
			}
		}
	}
	all := slices.Concat([]Audience{a.audience(last, everyone)}, roles, members)
	for _, name := range permissions.Rules[permissions.RankName](last) {
		if name.Rank > all[0].Rank {
			all = append(all, Audience{Rank: name.Rank})
		}
	}
	return all
}

// distinctPlaces returns the place that no scope reaches, and each place that
// is a rule's scope. Any other is decided like the nearest of these around it.
func (a Analyzer) distinctPlaces(policies ...*permissions.Policy) []permissions.Place {
	scopes := map[permissions.ID]bool{}
	for _, policy := range policies {
		for _, rule := range permissions.Rules[permissions.Rule](policy) {
			scopes[rule.Key().Scope] = true
		}
	}
	places := []permissions.Place{{}}
	for _, place := range Places(a.Server) {
		if scopes[ScopeOf(place)] {
			places = append(places, place)
		}
	}
	return places
}
