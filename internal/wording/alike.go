package wording

import (
	"regexp"
	"slices"
	"sync"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// imitation finds a name that reads like the bot's own words for something else.
var imitation = regexp.MustCompile(`\(ID \d+\)|^(deleted role|member) \d+$|^@(everyone|here)$`)

// withID tells something apart from others of its name.
func withID(name string, id permissions.ID) string { return name + " (ID " + id.String() + ")" }

// namesakes groups a server's roles and channels by how their names look. That is
// done once, and only if a name is needed.
type namesakes struct {
	roles    func() map[string][]guilds.Role
	channels func() map[string][]guilds.Channel
}

func namesakesIn(guild *guilds.Guild) *namesakes {
	return &namesakes{
		roles: sync.OnceValue(func() map[string][]guilds.Role {
			return byLook(guild.Roles, func(r guilds.Role) string { return r.Name })
		}),
		channels: sync.OnceValue(func() map[string][]guilds.Channel {
			return byLook(guild.Channels, func(c guilds.Channel) string { return c.Name })
		}),
	}
}

func byLook[T any](all []T, name func(T) string) map[string][]T {
	groups := map[string][]T{}
	for _, one := range all {
		look := phrase.Look(name(one), nameLength)
		groups[look] = append(groups[look], one)
	}
	return groups
}

func (n Names) alike() *namesakes {
	if n.namesakes != nil {
		return n.namesakes
	}
	return namesakesIn(n.Guild)
}

// roleName adds the ID to a name that could be taken for another role's.
func (n Names) roleName(role guilds.Role) string {
	return n.distinct(role.Name, role.ID, len(n.alike().roles()[phrase.Look(role.Name, nameLength)]) > 1)
}

// channelName is roleName for a channel. Channels that the reader cannot see do not
// count, since the ID would give away their name.
func (n Names) channelName(channel guilds.Channel) string {
	shared := slices.ContainsFunc(n.alike().channels()[phrase.Look(channel.Name, nameLength)], func(other guilds.Channel) bool {
		return other.ID != channel.ID && other.IsCategory() == channel.IsCategory() && !other.Hidden && !n.hides(other.ID)
	})
	return n.distinct(channel.Name, channel.ID, shared)
}

func (n Names) distinct(name string, id permissions.ID, shared bool) string {
	if shared || imitation.MatchString(phrase.Name(name, nameLength)) {
		return withID(n.text(name, nameLength), id)
	}
	return n.text(name, nameLength)
}

// ServerLabels names servers in plain text, with the ID where a name is not enough.
func ServerLabels(servers []guilds.Summary) []string {
	const whole = 100 // Discord's limit, for a server's name as for a label
	looks := phrase.Each(servers, func(g guilds.Summary) string { return phrase.Look(g.Name, whole) })
	count := map[string]int{}
	for _, look := range looks {
		count[look]++
	}
	labels := make([]string, len(servers))
	for i, server := range servers {
		labels[i] = phrase.Name(server.Name, whole)
		if count[looks[i]] > 1 || imitation.MatchString(labels[i]) {
			labels[i] = withID(phrase.Name(server.Name, nameLength), server.ID)
		}
	}
	return labels
}
