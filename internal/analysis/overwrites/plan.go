package overwrites

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Stage orders changes. Discord's arithmetic is monotonic, so while overwrites
// only tighten nobody has more than before, and while they only loosen nobody
// has more than they will in the end.
type Stage int

const (
	securing   Stage = iota // the bot and the locker get their allows
	tightening              // all others lose what they are to lose
	loosening               // and gain what they are to gain
	leaving                 // the bot gives up what it no longer needs
)

// Step is one request to Discord.
type Step struct {
	guilds.Overwrite
	Remove bool
	Stage  Stage
}

// Apply changes the overwrites as Discord does when it takes a step.
func (s Set) Apply(step Step) {
	if step.Remove {
		delete(s, step.ID)
	} else {
		s[step.ID] = step.Overwrite
	}
}

// Subject returns the role or member whose overwrite the step is about.
func (s Step) Subject() permissions.Subject { return subjectOf(s.Overwrite) }

// Plan is the way from a channel's live overwrites to the wanted ones.
type Plan struct {
	Baselines Baselines // to be stored before the first step
	Steps     []Step
}

// Plan is a pure function, so after any interruption it finds the way from
// wherever the channel has got to.
func (r Resolution) Plan() Plan {
	l := r.layers
	p := Plan{Baselines: r.Recorded(r.Live, func(id ID) bool { return Difference(r.Live[id], r.Wanted[id]) != 0 })}

	secured := map[ID]guilds.Permissions{l.guild.Bot: guilds.All}
	if l.lock != nil {
		secured[l.lock.locker] = l.writes(r.Live.channel(), l.lock.locker) & l.writes(r.Wanted.channel(), l.lock.locker)
	}
	subjects, current := slices.Sorted(maps.Keys(p.Baselines)), maps.Clone(r.Live)
	for stage := securing; stage <= leaving; stage++ {
		var steps []Step
		for _, id := range subjects {
			have, exists := current[id]
			next := Step{Overwrite: l.towards(stage, have, r.Wanted[id], secured[id]), Stage: stage}
			// An empty overwrite stays only if it was there before the bot.
			next.Remove = next.Allow|next.Deny|Difference(next.Overwrite, r.Wanted[id]) == 0 && !p.Baselines[id].Existed
			if Difference(have, next.Overwrite) != 0 || next.Remove && exists {
				steps = append(steps, next)
				current.Apply(next)
			}
		}
		slices.SortStableFunc(steps, func(a, b Step) int { return cmp.Compare(l.urgency(b), l.urgency(a)) })
		p.Steps = append(p.Steps, steps...)
	}
	return p
}

// towards returns what an overwrite should be at the end of a stage. Its
// secured bits are allowed before anything else happens.
func (l Layers) towards(stage Stage, have, want guilds.Overwrite, secured guilds.Permissions) guilds.Overwrite {
	next := want
	switch {
	case stage == securing:
		gained := want.Allow & secured &^ have.Allow
		next.Allow, next.Deny = have.Allow|gained, have.Deny&^gained
	case want.ID == l.guild.Bot && stage != leaving:
		next.Allow, next.Deny = have.Allow, have.Deny
	case stage == tightening:
		next.Allow, next.Deny = have.Allow&want.Allow, have.Deny|want.Deny
	}
	return next
}

// urgency orders the steps of one stage, where any order is safe. Removals make
// room under Discord's limit, and @everyone affects the most members.
func (l Layers) urgency(s Step) int {
	switch {
	case s.Remove:
		return 3
	case s.ID == l.guild.ID, s.ID == l.guild.Bot:
		return 2
	case !s.Member:
		return 1
	}
	return 0
}
