package analysis

import (
	"slices"

	"github.com/rankgate/rankgate/permissions"
)

// Effect is all that differs for people from one policy to the next.
type Effect struct {
	Now Difference
	// Later is what differs besides, once temporary rules have ended.
	Later Difference
	// Overruled is the commands that the one requirement of an edit covers but does
	// not decide, lest an admin think that they have tightened them.
	Overruled []permissions.Command
}

// Difference is what differs at one moment.
type Difference struct {
	Channels []ChannelChange
	Commands []CommandChange
}

// Effect compares two policies.
func (a Analyzer) Effect(before, after *permissions.Policy) Effect {
	effect := Effect{Now: a.difference(before, after), Overruled: a.overruled(permissions.Diff(before, after), after)}
	if hasTemporary(before) || hasTemporary(after) {
		effect.Later = a.later().difference(before, after).beyond(effect.Now)
	}
	return effect
}

func (a Analyzer) difference(before, after *permissions.Policy) Difference {
	return Difference{a.ChannelChanges(before, after), a.CommandChanges(before, after)}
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

// beyond returns d without what said has told of the same audiences.
func (d Difference) beyond(said Difference) (rest Difference) {
	for _, change := range d.Channels {
		for _, told := range said.Channels {
			if told.Gain == change.Gain && told.Side == change.Side && includes(told.Channels, change.Channels) {
				change.Who = without(change.Who, told.Who)
			}
		}
		if len(change.Who) > 0 {
			rest.Channels = append(rest.Channels, change)
		}
	}
	for _, change := range d.Commands {
		for _, told := range said.Commands {
			if told.Gain == change.Gain && told.Equal(change.Where) && includes(told.Commands, change.Commands) {
				change.Who = without(change.Who, told.Who)
			}
		}
		if len(change.Who) > 0 {
			rest.Commands = append(rest.Commands, change)
		}
	}
	return rest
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

func hasTemporary(p *permissions.Policy) bool {
	return slices.ContainsFunc(permissions.Rules[permissions.Rule](p), func(r permissions.Rule) bool { return !r.Expiry().IsZero() })
}
