package overwrites

import (
	"maps"
	"slices"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
)

// Channel is a channel as Discord has it, with all that the bot remembers of it.
type Channel struct {
	guilds.Channel
	Baselines Baselines
	Lock      *storage.Lock
	// Refused is what Discord refused at the last sync, which it is taken to do again.
	Refused []Obstacle
}

// Records is what the bot remembers of a server's channels.
type Records struct {
	storage.ChannelRecords
	Refused map[ID][]Obstacle
}

// Of returns a channel with its records.
func (r Records) Of(channel guilds.Channel) Channel {
	return Channel{channel, r.Baselines[channel.ID], r.Locks[channel.ID], r.Refused[channel.ID]}
}

// Put replaces a channel's records.
func (r Records) Put(c Channel) {
	r.Baselines[c.ID], r.Locks[c.ID], r.Refused[c.ID] = c.Baselines, c.Lock, c.Refused
}

// Resolution is what a channel's overwrites are, and what they should be.
type Resolution struct {
	Live     Set // as Discord has them
	Original Set // as they would be without the bot
	Wanted   Set // with the layers laid over those

	layers    Layers
	channel   Channel
	baselines Baselines // with what has been changed by hand since they were stored
}

// Resolve works out a channel's overwrites. Of a channel that is hidden from the bot
// it knows only the baselines, and takes its Overwrites as a guess at the rest.
func (p *Planner) Resolve(channel Channel) Resolution {
	r := Resolution{Live: Of(channel.Channel), layers: p.Layers(channel.Channel, channel.Lock), channel: channel, baselines: channel.Baselines}
	if !channel.Hidden {
		r.baselines = channel.Baselines.withoutDeletedRoles(p.guild, r.Live).afterChangesByHand(p.guild, r.Live)
	}
	r.Original = r.baselines.original(r.Live)
	r.Wanted = r.layers.over(r.Original)
	return r
}

// HasLayers reports whether the bot wants anything of the channel.
func (r Resolution) HasLayers() bool { return !r.layers.Empty() }

// OutOfStep reports whether a sync has anything to do, other than for members who have
// left. A channel that is hidden from the bot may always have.
func (r Resolution) OutOfStep() bool {
	if r.channel.Hidden {
		return r.HasLayers() || len(r.baselines) > 0
	}
	for id, wanted := range r.Wanted {
		if Difference(r.Live[id], wanted) != 0 && !r.baselines[id].Absent {
			return true
		}
	}
	return false
}

// Reachable returns the overwrites as a sync would leave them, and what would keep it
// from the wanted ones.
func (r Resolution) Reachable() (Set, []Obstacle) {
	guild := r.layers.guild
	changing := slices.DeleteFunc(slices.Sorted(maps.Keys(r.Wanted)), func(id ID) bool { return Difference(r.Live[id], r.Wanted[id]) == 0 })
	if len(changing) == 0 && !r.channel.Hidden {
		return r.Wanted, nil
	}
	if obstacle := Unmanageable(guild, r.channel.Channel); obstacle != nil {
		return r.Live, []Obstacle{*obstacle}
	}

	settable := guild.Settable(r.channel.Channel, guild.Bot, guild.BotRoles)
	refusal := func(step Step) *Obstacle {
		if obstacle := unwritable(step, settable); obstacle != nil {
			return obstacle
		}
		return refusedBefore(r.channel.Refused, r.Live[step.ID], step)
	}
	if !slices.ContainsFunc(changing, func(id ID) bool { return refusal(Step{Overwrite: r.Wanted[id]}) != nil }) {
		return r.Wanted, nil
	}
	progress := r.NewProgress()
	for _, planned := range r.Plan().Steps {
		for step, due := progress.Next(planned); due; step, due = progress.Next(planned) {
			if obstacle := refusal(step); obstacle != nil {
				progress.Refused(step, *obstacle)
			} else {
				progress.Live.Apply(step)
			}
		}
	}
	return progress.Live, progress.Obstacles
}
