package analysis

import (
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// CaseHistory is a case, with what cut its sanction short if anything did.
type CaseHistory struct {
	models.Case
	EndedBy *models.Case // the later case that lifted or replaced it
	// InForce says that its sanction still holds, or that it is a report and still open.
	InForce bool
}

// ReadsMessage reports whether a member can read the channel of a case's kept message.
// Who is in a private thread is unknown, so there it takes Manage Threads.
func ReadsMessage(reader permissions.Member, message caseinfo.Message, guild *guilds.Guild, p *permissions.Policy, now time.Time) bool {
	channel, exists := guild.Channel(message.ChannelID)
	if !exists || channel.Hidden {
		return guild.Permissions(reader.ID, reader.Roles).Has(guilds.Administrator)
	}
	needs := guilds.ViewChannel | guilds.ReadHistory
	if message.Private {
		needs |= guilds.ManageThreads
	}
	return guild.PermissionsIn(channel, reader.ID, reader.Roles).Has(needs) && !HiddenFrom(reader, channel.ID, guild, p, now)
}

// LogReadsMessage reports whether all who can read the log channel can read a kept
// message's channel too. It says no wherever their other roles could make a difference.
func LogReadsMessage(message caseinfo.Message, guild *guilds.Guild, p *permissions.Policy, now time.Time) bool {
	log, _ := guild.Channel(LogChannel(p))
	channel, _ := guild.Channel(message.ChannelID)
	var readers []permissions.Member
	for _, role := range guild.Roles {
		readers = append(readers, permissions.Member{Roles: []permissions.ID{role.ID}})
	}
	for _, o := range log.Overwrites {
		if o.Member && o.ID != guild.Bot {
			readers = append(readers, permissions.Member{ID: o.ID})
		}
	}
	deniesSomeone := slices.ContainsFunc(channel.Overwrites, func(o guilds.Overwrite) bool {
		return o.ID != guild.ID && o.Deny.HasAny(guilds.ViewChannel|guilds.ReadHistory)
	})
	return !deniesSomeone && !slices.ContainsFunc(readers, func(reader permissions.Member) bool {
		return guild.PermissionsIn(log, reader.ID, reader.Roles).Has(guilds.ViewChannel) && !ReadsMessage(reader, message, guild, p, now)
	})
}
