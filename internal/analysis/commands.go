package analysis

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/permissions"
)

// CommandChange says that some audiences gain, or lose, some commands in some places.
type CommandChange struct {
	Who      []Audience // with the ranks at which they have the commands
	Gain     bool
	Commands []permissions.Command
	Where
}

// OpensToEveryone reports whether the change reaches even those without a role.
func (c CommandChange) OpensToEveryone(guild permissions.ID) bool {
	return c.Gain && c.Who[0].Subject == permissions.RoleSubject(guild)
}

// Where is a set of places. The narrowest scope listed decides for a place, and
// Everywhere for one that no listed scope reaches.
type Where struct {
	Everywhere bool
	In, Except []permissions.ID
}

// Equal reports whether two sets list the same scopes.
func (w Where) Equal(o Where) bool {
	return w.Everywhere == o.Everywhere && slices.Equal(w.In, o.In) && slices.Equal(w.Except, o.Except)
}

// CommandChanges returns who gains and loses which commands where, from one policy
// to the next. What @everyone gains comes first, then other gains, then losses.
func (a Analyzer) CommandChanges(before, after *permissions.Policy) []CommandChange {
	diff := permissions.Diff(before, after)
	commands, places := a.touched(diff), a.distinctPlaces(before, after)
	old, fresh := newMatrix(before, commands, places, a.Now), newMatrix(after, commands, places, a.Now)
	var (
		changes []CommandChange
		indexOf = map[string]int{} // by direction, commands and places
		was, is table
	)
	for _, audience := range a.affectedAudiences(before, after, diff) {
		member := a.member(audience)
		was, is = old.of(member, was), fresh.of(member, is)
		for _, group := range groupDifferences(old, was, is) {
			key := fmt.Sprint(group.gain, group.commands, group.places)
			if _, known := indexOf[key]; !known {
				indexOf[key] = len(changes)
				changes = append(changes, group.change(old))
			}
			who := audience
			if !group.gain {
				who = audience.holding(before.Rank(member, a.Now))
			}
			change := &changes[indexOf[key]]
			change.Who = append(change.Who, who)
		}
	}
	gains := slices.DeleteFunc(slices.Clone(changes), func(c CommandChange) bool { return !c.Gain })
	losses := slices.DeleteFunc(changes, func(c CommandChange) bool { return c.Gain })
	return append(gains, losses...)
}

// affectedAudiences leaves out those for whom no decision can differ: their rank
// stays, and no changed rule of another kind applies to them.
func (a Analyzer) affectedAudiences(before, after *permissions.Policy, changes []permissions.Change) []Audience {
	all := a.audiences(before, after)
	edited := map[permissions.Subject]bool{}
	for _, change := range changes {
		if _, isRank := change.Rule().(permissions.Assignment); !isRank {
			edited[change.Rule().Key().Subject] = true
		}
	}
	if edited[permissions.Subject{}] || edited[permissions.RoleSubject(after.Guild())] {
		return all
	}
	return slices.DeleteFunc(all, func(who Audience) bool {
		member := a.member(who)
		throughRole := slices.ContainsFunc(member.Roles, func(id permissions.ID) bool { return edited[permissions.RoleSubject(id)] })
		return !edited[who.Subject] && !throughRole && before.Rank(member, a.Now) == after.Rank(member, a.Now)
	})
}

// touched returns the commands whose decisions the changes can alter.
func (a Analyzer) touched(changes []permissions.Change) []permissions.Command {
	patterns := map[permissions.Pattern]bool{}
	for _, change := range changes {
		patterns[change.Rule().Key().Pattern] = true
	}
	return slices.DeleteFunc(a.Catalog.Governed(permissions.Everything), func(command permissions.Command) bool {
		for pattern := range patterns {
			if pattern == "" || pattern.Covers(command.Name) {
				return false
			}
		}
		return true
	})
}

// commandGroup is the commands that one audience gains, or loses, in the same places.
type commandGroup struct {
	gain     bool
	places   string // a row of a table
	commands []int
}

func (g commandGroup) change(m *matrix) CommandChange {
	change := CommandChange{Gain: g.gain, Where: m.where(table(g.places))}
	for _, c := range g.commands {
		change.Commands = append(change.Commands, m.commands[c])
	}
	return change
}

// groupDifferences compares one audience's tables before and after.
func groupDifferences(m *matrix, was, is table) (groups []commandGroup) {
	row := make(table, len(m.places))
	for c := range m.commands {
		was, is := m.row(was, c), m.row(is, c)
		if bytes.Equal(was, is) {
			continue
		}
		for _, gain := range []bool{true, false} {
			with, without := was, is
			if gain {
				with, without = is, was
			}
			for i := range row {
				row[i] = with[i] &^ without[i]
			}
			if !slices.Contains(row, 1) {
				continue
			}
			m.dropMootExceptions(row, is, gain)
			i := slices.IndexFunc(groups, func(g commandGroup) bool { return g.gain == gain && g.places == string(row) })
			if i < 0 {
				i = len(groups)
				groups = append(groups, commandGroup{gain: gain, places: string(row)})
			}
			groups[i].commands = append(groups[i].commands, c)
		}
	}
	return groups
}

// dropMootExceptions leaves no exception to a loss where the command could not be run
// before either, and none to a gain where it could. is says where it can be run now.
func (m *matrix) dropMootExceptions(row, is table, gain bool) {
	for _, categories := range []bool{true, false} { // each before its channels
		for i, place := range m.places {
			endsAlike := (is[i] == 1) == gain
			if i > 0 && (place.Channel == 0) == categories && row[i] == 0 && endsAlike {
				row[i] = row[m.around[i]]
			}
		}
	}
}

// where lists only the places that differ from the one around them.
func (m *matrix) where(row table) Where {
	w := Where{Everywhere: row[0] == 1}
	for i, place := range m.places {
		if around := row[m.around[i]]; row[i] > around {
			w.In = append(w.In, ScopeOf(place))
		} else if row[i] < around {
			w.Except = append(w.Except, ScopeOf(place))
		}
	}
	return w
}
