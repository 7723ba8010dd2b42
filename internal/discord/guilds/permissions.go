package guilds

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Permissions is a set of Discord's permission bits.
type Permissions int64

// The permissions that the bot checks or sets.
const (
	KickMembers          Permissions = 1 << 1
	BanMembers           Permissions = 1 << 2
	Administrator        Permissions = 1 << 3
	ManageChannels       Permissions = 1 << 4
	ManageGuild          Permissions = 1 << 5
	AddReactions         Permissions = 1 << 6
	ViewAuditLog         Permissions = 1 << 7
	ViewChannel          Permissions = 1 << 10
	SendMessages         Permissions = 1 << 11
	ManageMessages       Permissions = 1 << 13
	EmbedLinks           Permissions = 1 << 14
	AttachFiles          Permissions = 1 << 15
	ReadHistory          Permissions = 1 << 16
	Connect              Permissions = 1 << 20
	Speak                Permissions = 1 << 21
	ManageRoles          Permissions = 1 << 28
	UseCommands          Permissions = 1 << 31
	ManageThreads        Permissions = 1 << 34
	CreatePublicThreads  Permissions = 1 << 35
	CreatePrivateThreads Permissions = 1 << 36
	SendInThreads        Permissions = 1 << 38
	ModerateMembers      Permissions = 1 << 40

	// All is what owners and administrators hold, future permissions included.
	All Permissions = math.MaxInt64
)

// Has reports whether p holds every bit of want.
func (p Permissions) Has(want Permissions) bool { return p&want == want }

// HasAny reports whether p holds at least one bit of want.
func (p Permissions) HasAny(want Permissions) bool { return p&want != 0 }

// String lists the permissions as Discord names them, separated by commas.
func (p Permissions) String() string {
	switch p {
	case 0:
		return "none"
	case All:
		return "all"
	}
	var list []string
	for bit, name := range names {
		if p.Has(1 << bit) {
			list = append(list, cmp.Or(name, "permission "+strconv.Itoa(bit)))
		}
	}
	return strings.Join(list, ", ")
}

// Permissions returns what a member holding roles may do server-wide.
// @everyone always counts; a timeout does not.
func (g *Guild) Permissions(member snowflake.ID, roles []snowflake.ID) Permissions {
	if member != 0 && member == g.Owner {
		return All
	}
	var p Permissions
	for _, r := range g.Roles {
		if r.ID == g.ID || slices.Contains(roles, r.ID) {
			p |= r.Permissions
		}
	}
	if p.Has(Administrator) {
		return All
	}
	return p
}

// PermissionsIn returns what a member holding roles may do in c, which for a
// thread is the thread's parent. Whoever cannot view c has no permission there.
//
// Embed Links and Attach Files are reported even without Send Messages, since
// they also serve in threads.
func (g *Guild) PermissionsIn(c Channel, member snowflake.ID, roles []snowflake.ID) Permissions {
	p := g.Permissions(member, roles)
	if p == All {
		return p
	}
	if p = g.overwritten(p, c, member, roles); !p.Has(ViewChannel) {
		return 0
	}
	return p
}

// BotPermissions returns what the bot may do server-wide.
func (g *Guild) BotPermissions() Permissions { return g.Permissions(g.Bot, g.BotRoles) }

// BotPermissionsIn returns what the bot may do in c.
func (g *Guild) BotPermissionsIn(c Channel) Permissions { return g.PermissionsIn(c, g.Bot, g.BotRoles) }

// Settable returns what a member who manages c's overwrites may allow or deny in
// them: what they hold in the server or the category, except Manage Roles itself.
// They may set anything as an Administrator, or if Manage Roles comes to them by an
// overwrite in c.
func (g *Guild) Settable(c Channel, member snowflake.ID, roles []snowflake.ID) Permissions {
	p := g.Permissions(member, roles)
	if p == All || g.overwritten(0, c, member, roles).Has(ManageRoles) {
		return All
	}
	category, _ := g.Channel(c.Parent)
	return (p | g.overwritten(p, category, member, roles)) &^ ManageRoles
}

// overwritten returns p as c's overwrites change it for a member.
func (g *Guild) overwritten(p Permissions, c Channel, member snowflake.ID, roles []snowflake.ID) Permissions {
	var everyone, byRole, own Overwrite
	for _, o := range c.Overwrites {
		switch {
		case o.Member:
			if o.ID == member {
				own = o
			}
		case o.ID == g.ID:
			everyone = o
		case slices.Contains(roles, o.ID):
			byRole.Allow |= o.Allow
			byRole.Deny |= o.Deny
		}
	}
	return p.Under(everyone, byRole, own)
}

// Under returns p as some overwrites change it, each beating those before it.
func (p Permissions) Under(overwrites ...Overwrite) Permissions {
	for _, o := range overwrites {
		p = p&^o.Deny | o.Allow
	}
	return p
}
