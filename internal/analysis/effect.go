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
	// Interims is what differs besides for a while, and Later once temporary rules have ended.
	Interims []Interim[CommandChange]
	Later    []CommandChange
	// Overruled is the commands that the one requirement of an edit covers but does
	// not decide, lest an admin think that they have tightened them.
	Overruled []permissions.Command
}

// All returns the changes, whenever they happen.
func (e CommandEffect) All() []CommandChange {
	all := slices.Concat(e.Now, e.Later)
	for _, interim := range e.Interims {
		all = append(all, interim.Changes...)
	}
	return all
}

// Effect compares two policies.
func (a Analyzer) Effect(before, after *permissions.Policy) Effect {
	effect := Effect{Channels: a.ChannelEffect(before, after, nil), Commands: a.commandEffect(before, after)}
	var named []permissions.ID
	for _, change := range effect.Channels.All() {
		named = append(named, membersAmong(change.Who)...)
	}
	for _, change := range effect.Commands.All() {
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
	effect.Later = a.later().untoldCommandChanges(before, after, effect.Now)
	for _, when := range a.interims(before, after) {
		if changes := a.at(when).untoldCommandChanges(before, after, effect.All()); len(changes) > 0 {
			effect.Interims = append(effect.Interims, Interim[CommandChange]{when, changes})
		}
	}
	return effect
}

// untoldCommandChanges leaves out what other changes have said of the same people.
func (a Analyzer) untoldCommandChanges(before, after *permissions.Policy, others []CommandChange) (untold []CommandChange) {
	for _, change := range a.CommandChanges(a.withoutMootChannelRules(before, after), after) {
		for _, told := range others {
			if told.Gain == change.Gain && told.Equal(change.Where) && includes(told.Commands, change.Commands) {
				change.Who = without(change.Who, told.Who)
			}
		}
		if len(change.Who) > 0 {
			untold = append(untold, change)
		}
	}
	return untold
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
