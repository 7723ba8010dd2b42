package overwrites

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rankgate/rankgate/internal/discord/guilds"
)

// stage orders changes. Discord's arithmetic is monotonic, so while overwrites
// only tighten nobody has more than before, and while they only loosen nobody
// has more than they will in the end.
type stage int

const (
	securing   stage = iota // the bot and the locker get their allows
	tightening              // all others lose what they are to lose
	loosening               // and gain what they are to gain
	leaving                 // the bot gives up what it no longer needs
)

// step is one request to Discord.
type step struct {
	guilds.Overwrite
	remove bool
	stage  stage
}

func (s sheet) take(step step) {
	if s[step.ID] = step.Overwrite; step.remove {
		delete(s, step.ID)
	}
}

// plan is the way from a channel's live overwrites to those its layers need.
type plan struct {
	original, wanted sheet
	ledger           ledger // to be stored before the first step
	steps            []step
}

// plan is a pure function, so after any interruption it finds the way from
// wherever the channel has got to.
func (l layers) plan(live sheet, stored ledger) plan {
	stored = stored.withoutDeletedRoles(l.guild, live)
	p := plan{original: stored.original(live)}
	p.wanted = l.over(p.original)
	p.ledger = stored.holding(live, p.original, p.wanted)

	secured := map[ID]guilds.Permissions{l.bot: guilds.All}
	if l.lock != nil {
		secured[l.lock.locker] = l.writes(p.wanted.channel(), l.lock.locker)
	}
	subjects, current := slices.Sorted(maps.Keys(p.ledger)), maps.Clone(live)
	for stage := securing; stage <= leaving; stage++ {
		var steps []step
		for _, id := range subjects {
			have, exists := current[id]
			next := step{Overwrite: l.towards(stage, have, p.wanted[id], secured[id]), stage: stage}
			// An empty overwrite stays only if it was there before the bot.
			next.remove = next.Allow|next.Deny|difference(next.Overwrite, p.wanted[id]) == 0 && !p.ledger[id].Existed
			if difference(have, next.Overwrite) != 0 || next.remove && exists {
				steps = append(steps, next)
				current.take(next)
			}
		}
		slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(l.urgency(b), l.urgency(a)) })
		p.steps = append(p.steps, steps...)
	}
	return p
}

// towards returns what an overwrite should be at the end of a stage. Its
// secured bits are allowed before anything else happens.
func (l layers) towards(stage stage, have, want guilds.Overwrite, secured guilds.Permissions) guilds.Overwrite {
	next := want
	switch {
	case stage == securing:
		gained := want.Allow & secured &^ have.Allow
		next.Allow, next.Deny = have.Allow|gained, have.Deny&^gained
	case want.ID == l.bot && stage != leaving:
		next.Allow, next.Deny = have.Allow, have.Deny
	case stage == tightening:
		next.Allow, next.Deny = have.Allow&want.Allow, have.Deny|want.Deny
	}
	return next
}

// urgency orders the steps of one stage, where any order is safe. Removals make
// room under Discord's limit, and @everyone affects the most members.
func (l layers) urgency(s step) int {
	switch {
	case s.remove:
		return 3
	case s.ID == l.guild.ID, s.ID == l.bot:
		return 2
	case !s.Member:
		return 1
	}
	return 0
}
