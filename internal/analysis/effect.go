package analysis

import (
	"slices"

	"github.com/rankgate/rankgate/permissions"
)

// Effect is all that differs for people from one policy to the next.
type Effect struct {
	Channels ChannelEffect
	Commands CommandEffect
	// Unsure is the members whom the effect names without knowing their roles.
	Unsure []permissions.ID
}

// CommandEffect is what an edit does to who can run which command.
type CommandEffect struct {
	Now []CommandChange
	// Later is what differs besides, once temporary rules have ended.
	Later []CommandChange
	// Overruled is the commands that the one requirement of an edit covers but does
	// not decide, lest an admin think that they have tightened them.
	Overruled []permissions.Command
}

// Effect compares two policies.
func (a Analyzer) Effect(before, after *permissions.Policy) Effect {
	effect := Effect{Channels: a.ChannelEffect(before, after, nil), Commands: a.commandEffect(before, after)}
	var named []permissions.ID
	for _, change := range effect.Channels.All() {
		named = append(named, membersAmong(change.Who)...)
	}
	for _, change := range slices.Concat(effect.Commands.Now, effect.Commands.Later) {
		named = append(named, membersAmong(change.Who)...)
	}
	slices.Sort(named)
	effect.Unsure = slices.DeleteFunc(slices.Compact(named), func(id permissions.ID) bool {
		_, known := a.Roles[id]
		return known
	})
	return effect
}

func (a Analyzer) commandEffect(before, after *permissions.Policy) CommandEffect {
	effect := CommandEffect{Overruled: a.overruled(permissions.Diff(before, after), after)}
	effect.Now = a.CommandChanges(a.withoutMootChannelRules(before, after), after)
	if !hasTemporary(before) && !hasTemporary(after) {
		return effect
	}
	later := a.later()
	for _, change := range later.CommandChanges(later.withoutMootChannelRules(before, after), after) {
		for _, told := range effect.Now {
			if told.Gain == change.Gain && told.Equal(change.Where) && includes(told.Commands, change.Commands) {
				change.Who = without(change.Who, told.Who)
			}
		}
		if len(change.Who) > 0 {
			effect.Later = append(effect.Later, change)
		}
	}
	return effect
}

func (a Analyzer) overruled(changes []permissions.Change, after *permissions.Policy) []permissions.Command {
	if len(changes) != 1 {
		return nil
	}
	rule, ok := changes[0].After.(permissions.Requirement)
	if !ok {
		return nil
	}
	scope, _ := a.Server.Channel(rule.Scope)
	return slices.DeleteFunc(a.Catalog.Governed(rule.Pattern), func(command permissions.Command) bool {
		decides, _ := after.Requirement(command.Name, PlaceOf(scope))
		return decides.Rank == rule.Rank
	})
}

func hasTemporary(p *permissions.Policy) bool {
	return slices.ContainsFunc(permissions.Rules[permissions.Rule](p), func(r permissions.Rule) bool { return !r.Expiry().IsZero() })
}

func includes[T comparable](all, some []T) bool {
	return !slices.ContainsFunc(some, func(item T) bool { return !slices.Contains(all, item) })
}

// without compares roles and members apart from their ranks, which time may change.
func without(who, others []Audience) []Audience {
	gone := make(map[Audience]bool, len(others))
	for _, other := range others {
		gone[other.holding(0)] = true
	}
	return slices.DeleteFunc(slices.Clone(who), func(a Audience) bool { return gone[a.holding(0)] })
}

func membersAmong(audiences []Audience) (members []permissions.ID) {
	for _, who := range audiences {
		if who.Subject.ID != 0 && !who.Subject.Role {
			members = append(members, who.Subject.ID)
		}
	}
	return members
}
