package rules

import (
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// ChannelTypes lists the types of channel that can have a rule.
func ChannelTypes() []discordgo.ChannelType {
	return []discordgo.ChannelType{
		discordgo.ChannelTypeGuildText, discordgo.ChannelTypeGuildNews, discordgo.ChannelTypeGuildForum,
		discordgo.ChannelTypeGuildVoice, discordgo.ChannelTypeGuildStageVoice,
	}
}

// ChannelRanks is the ranks needed to read and to write in a channel. With neither
// set, the channel has no rule.
type ChannelRanks struct{ Read, Write OptionalRank }

// NewChannelRanks returns a channel's ranks with one side chosen anew, or both. A nil
// side stays as it is, unless writing would then need less than reading.
func NewChannelRanks(policy *permissions.Policy, channel permissions.ID, read, write *OptionalRank) ChannelRanks {
	current, _ := analysis.ChannelRule(policy, channel)
	ranks := ChannelRanks{OptionalRank{current.Read, current.Read > 0}, OptionalRank{current.Write, current.Write > 0}}
	if read != nil {
		ranks.Read = *read
	}
	if write != nil {
		ranks.Write = *write
	}
	followsRead := write == nil || read != nil && write.Rank == 0
	if followsRead && ranks.Write.Rank < ranks.Read.Rank {
		ranks.Write = ranks.Read
	}
	return ranks
}

// SetChannelRule sets or removes a channel's rule.
func SetChannelRule(id permissions.ID, ranks ChannelRanks) Edit {
	rule := permissions.ChannelRule{Channel: id, Read: ranks.Read.Rank, Write: ranks.Write.Rank}
	if ranks == (ChannelRanks{}) {
		return Remove(rule).alwaysConfirmed()
	}
	return newEdit(analysis.ConfigChannels, func(d *draft) error {
		channel, err := d.actor.VisibleChannel(id)
		if err != nil {
			return err
		}
		if channel.IsCategory() {
			return app.Errorf("A rule is for one channel, not a category.")
		}
		return d.Put(rule)
	}).alwaysConfirmed()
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
