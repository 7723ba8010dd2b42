package analysis

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// Shift says that some audiences gain, or lose, some commands in some places.
type Shift struct {
	Who      []Audience // with the ranks at which they have the commands
	Gain     bool
	Commands []permissions.Command
	Where
}

// Where is a set of places. The narrowest scope listed decides for a place, and
// Everywhere for one that no listed scope reaches.
type Where struct {
	Everywhere bool
	In, Except []permissions.ID
}

// Effect returns who gains and loses which commands where, from one policy to
// the next. What @everyone gains comes first, then other gains, then losses.
func (s Setting) Effect(before, after *permissions.Policy) []Shift {
	commands, places := s.touched(permissions.Diff(before, after)), s.distinctPlaces(before, after)
	old, fresh := newSurvey(before, commands, places, s.Now), newSurvey(after, commands, places, s.Now)

	var (
		shifts  []Shift
		known   = map[string]int{} // a shift's index, by its direction, commands and places
		was, is table
	)
	for _, audience := range s.audiences(before, after) {
		member := s.Member(audience)
		was, is = old.of(member, was), fresh.of(member, is)
		for _, m := range moves(old, was, is) {
			key := fmt.Sprint(m.gain, m.commands, m.places)
			if _, ok := known[key]; !ok {
				known[key] = len(shifts)
				shift := Shift{Gain: m.gain, Where: where(places, table(m.places))}
				for _, c := range m.commands {
					shift.Commands = append(shift.Commands, commands[c])
				}
				shifts = append(shifts, shift)
			}
			who := audience
			if !m.gain {
				who = audience.holding(before.Rank(member, s.Now))
			}
			shifts[known[key]].Who = append(shifts[known[key]].Who, who)
		}
	}
	gains := slices.DeleteFunc(slices.Clone(shifts), func(s Shift) bool { return !s.Gain })
	return append(gains, slices.DeleteFunc(shifts, func(s Shift) bool { return s.Gain })...)
}

// touched returns the commands whose decisions the changes can alter.
func (s Setting) touched(changes []permissions.Change) []permissions.Command {
	patterns := map[permissions.Pattern]bool{}
	for _, change := range changes {
		patterns[change.Rule().Key().Pattern] = true
	}
	return slices.DeleteFunc(s.Catalog.Governed(permissions.Everything), func(command permissions.Command) bool {
		for pattern := range patterns {
			if pattern == "" || pattern.Covers(command.Name) {
				return false
			}
		}
		return true
	})
}

// move is the commands that one audience gains, or loses, in the same places.
type move struct {
	gain     bool
	places   string // a row of a table
	commands []int
}

func moves(s *survey, was, is table) (all []move) {
	row := make(table, len(s.places))
	for c := range s.commands {
		was, is := s.row(was, c), s.row(is, c)
		if bytes.Equal(was, is) {
			continue
		}
		for _, gain := range []bool{true, false} {
			for i := range row {
				if row[i] = was[i] &^ is[i]; gain {
					row[i] = is[i] &^ was[i]
				}
			}
			if !slices.Contains(row, 1) {
				continue
			}
			i := slices.IndexFunc(all, func(m move) bool { return m.gain == gain && m.places == string(row) })
			if i < 0 {
				i, all = len(all), append(all, move{gain: gain, places: string(row)})
			}
			all[i].commands = append(all[i].commands, c)
		}
	}
	return all
}

// where lists only the places that differ from the one around them.
func where(places []permissions.Place, row table) Where {
	w := Where{Everywhere: row[0] == 1}
	categories := map[permissions.ID]byte{}
	for i, place := range places {
		if place.Channel == 0 {
			categories[place.Category] = row[i]
		}
	}
	for i, place := range places {
		around, ok := categories[place.Category]
		if !ok || place.Channel == 0 {
			around = row[0]
		}
		if row[i] > around {
			w.In = append(w.In, scopeOf(place))
		} else if row[i] < around {
			w.Except = append(w.Except, scopeOf(place))
		}
	}
	return w
}

// wordShifts states an effect in sentences of bounded length. What everyone gains is
// said once, and not again of each audience.
func wordShifts(n wording.Names, effect []Shift) (lines []string) {
	forAll := map[permissions.Command]Where{}
	for _, s := range effect {
		s.Commands = slices.DeleteFunc(slices.Clone(s.Commands), func(c permissions.Command) bool {
			said, ok := forAll[c]
			return ok && s.Gain && said.equal(s.Where)
		})
		if len(s.Commands) > 0 {
			lines = append(lines, s.words(n))
		}
		for _, command := range s.Commands {
			if s.opensToAll(n.Guild.ID) {
				forAll[command] = s.Where
			}
		}
	}
	return lines
}

func (s Shift) opensToAll(guild permissions.ID) bool {
	return s.Gain && s.Who[0].Subject == permissions.RoleSubject(guild)
}

func (w Where) equal(o Where) bool {
	return w.Everywhere == o.Everywhere && slices.Equal(w.In, o.In) && slices.Equal(w.Except, o.Except)
}

func (s Shift) words(n wording.Names) string {
	what := Commands(n, s.Commands, 8) + s.Where.words(n)
	if s.opensToAll(n.Guild.ID) {
		return alarm + " gains " + what + "."
	}
	if s.Gain {
		return sentence(n, s.Who, "gains", "gain", what)
	}
	return sentence(n, s.Who, "loses", "lose", what)
}

func (w Where) words(n wording.Names) (text string) {
	in, except := phrase.List(phrase.Each(w.In, n.Channel), 3), phrase.List(phrase.Each(w.Except, n.Channel), 3)
	if !w.Everywhere {
		text = " in " + in
	}
	if except != "" {
		text += ", except in " + except
	}
	if w.Everywhere && in != "" {
		text += " (but also in " + in + ")"
	}
	return text
}
