package overwrites

import (
	"maps"
	"slices"

	"github.com/rankgate/rankgate/internal/discord/guilds"
)

// Progress follows a plan past Discord's refusals, so that one overwrite holds up no other.
type Progress struct {
	Live      Set // as the steps taken so far have left them
	Obstacles []Obstacle

	guild *guilds.Guild
	stuck map[ID]guilds.Permissions // the bits of each overwrite that have to stay as they are
}

// NewProgress starts from the live overwrites.
func (r Resolution) NewProgress() *Progress {
	return &Progress{Live: maps.Clone(r.Live), guild: r.layers.guild, stuck: map[ID]guilds.Permissions{}}
}

// Next returns as much of a planned step as can still be taken, and whether that is
// anything. Ask again after the step was taken or refused.
func (p *Progress) Next(planned Step) (step Step, due bool) {
	if planned.Stage == leaving && len(p.Obstacles) > 0 {
		return Step{}, false // the bot needs its access until all is restored
	}
	have, exists := p.Live[planned.ID]
	step = planned.keeping(have, p.stuck[planned.ID])
	if p.stuck[p.guild.Bot] != 0 && p.locksBotOut(step) {
		step = step.keeping(have, reading)
	}
	return step, Difference(have, step.Overwrite) != 0 || step.Remove && exists
}

// Refused notes that Discord did not take a step.
func (p *Progress) Refused(step Step, obstacle Obstacle) {
	if obstacle.Cause == Onboarding && p.stuck[step.ID] == 0 {
		p.stuck[step.ID] = reading // the same overwrite may also carry a lock
	} else {
		p.Skip(step)
	}
	if !slices.Contains(p.Obstacles, obstacle) {
		p.Obstacles = append(p.Obstacles, obstacle)
	}
}

// Skip gives up on a step's overwrite.
func (p *Progress) Skip(step Step) { p.stuck[step.ID] = guilds.All }

func (p *Progress) locksBotOut(step Step) bool {
	next := maps.Clone(p.Live)
	next.Apply(step)
	return !p.guild.BotPermissionsIn(next.channel()).Has(reading)
}

// keeping returns the step with some bits left as an overwrite has them.
func (s Step) keeping(have guilds.Overwrite, bits guilds.Permissions) Step {
	s.Allow = s.Allow&^bits | have.Allow&bits
	s.Deny = s.Deny&^bits | have.Deny&bits
	s.Remove = s.Remove && s.Allow|s.Deny == 0 && bits != guilds.All
	return s
}
