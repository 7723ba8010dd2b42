package rules

import (
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// ChannelRanks is the ranks that were chosen for reading and writing in a channel. A
// side that is kept stays as it is when the edit is made, unless writing would then
// need less than reading. If neither side has a rank, the channel has no rule.
type ChannelRanks struct {
	Read, Write         OptionalRank
	KeepRead, KeepWrite bool
}

func (c ChannelRanks) over(current permissions.ChannelRule) (read, write OptionalRank) {
	read, write = c.Read, c.Write
	if c.KeepRead {
		read = OptionalRank{current.Read, current.Read > 0}
	}
	if c.KeepWrite {
		write = OptionalRank{current.Write, current.Write > 0}
	}
	followsRead := c.KeepWrite || !c.KeepRead && write.Rank == 0
	if followsRead && write.Rank < read.Rank {
		write = read
	}
	return read, write
}

// SetChannelRule sets or removes a channel's rule.
func SetChannelRule(id permissions.ID, ranks ChannelRanks) Edit {
	return newEdit(analysis.ConfigChannels, func(d *draft) error {
		current, _ := analysis.ChannelRule(d.Base(), id)
		read, write := ranks.over(current)
		rule := permissions.ChannelRule{Channel: id, Read: read.Rank, Write: write.Rank}
		if !read.Set && !write.Set {
			d.Delete(rule.Key())
			return nil
		}
		if err := checkRulable(d.actor, id); err != nil {
			return err
		}
		return d.Put(rule)
	}).alwaysConfirmed()
}

func checkRulable(actor app.Actor, id permissions.ID) error {
	channel, err := actor.VisibleChannel(id)
	if err != nil {
		return err
	}
	if channel.IsCategory() {
		return app.Errorf("A rule is for one channel, not a category.")
	}
	if obstacle := overwrites.Unmanageable(actor.Server, channel); obstacle != nil && obstacle.Permissions.Has(guilds.Connect) {
		return app.Errorf("Nothing was changed. %s", actor.Names().Obstacle(*obstacle))
	}
	return nil
}

// AddParticipants exempts some roles and members from a channel's rule.
func AddParticipants(channel permissions.ID, subjects []permissions.ID) Edit {
	return newEdit(analysis.ConfigChannels, func(d *draft) error {
		for _, id := range subjects {
			if err := d.Put(permissions.Participant{Channel: channel, Subject: d.actor.Subject(id)}); err != nil {
				return err
			}
		}
		return nil
	})
}

// RemoveParticipants undoes AddParticipants.
func RemoveParticipants(channel permissions.ID, subjects []permissions.ID) Edit {
	return removeMatching(analysis.ConfigChannels, func(p permissions.Participant) bool {
		return p.Channel == channel && slices.Contains(subjects, p.Subject.ID)
	})
}
