package standin

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Permissions is a set of Discord's permission bits.
type Permissions uint64

// The permissions that a moderation bot meets.
const (
	KickMembers            Permissions = 1 << 1
	BanMembers             Permissions = 1 << 2
	Administrator          Permissions = 1 << 3
	ManageChannels         Permissions = 1 << 4
	AddReactions           Permissions = 1 << 6
	ViewAuditLog           Permissions = 1 << 7
	ViewChannel            Permissions = 1 << 10
	SendMessages           Permissions = 1 << 11
	ManageMessages         Permissions = 1 << 13
	EmbedLinks             Permissions = 1 << 14
	AttachFiles            Permissions = 1 << 15
	ReadMessageHistory     Permissions = 1 << 16
	MentionEveryone        Permissions = 1 << 17
	UseExternalEmojis      Permissions = 1 << 18
	Connect                Permissions = 1 << 20
	Speak                  Permissions = 1 << 21
	ManageRoles            Permissions = 1 << 28
	UseApplicationCommands Permissions = 1 << 31
	ManageThreads          Permissions = 1 << 34
	CreatePublicThreads    Permissions = 1 << 35
	CreatePrivateThreads   Permissions = 1 << 36
	SendMessagesInThreads  Permissions = 1 << 38
	ModerateMembers        Permissions = 1 << 40
	BypassSlowmode         Permissions = 1 << 52

	// AllPermissions is what a server's owner and its Administrators hold.
	AllPermissions Permissions = 1<<53 - 1

	// EveryonePermissions is what @everyone holds in a new server.
	EveryonePermissions = ViewChannel | SendMessages | SendMessagesInThreads | CreatePublicThreads |
		CreatePrivateThreads | AddReactions | EmbedLinks | AttachFiles | ReadMessageHistory |
		UseExternalEmojis | Connect | Speak | UseApplicationCommands

	// BotPermissions is what the bot's role holds when it is invited: enough
	// for every request that the stand-in serves, but not Administrator.
	BotPermissions = EveryonePermissions | KickMembers | BanMembers | ModerateMembers | ManageChannels |
		ManageRoles | ManageMessages | ManageThreads | ViewAuditLog

	dmPermissions = AttachFiles | EmbedLinks | MentionEveryone | UseExternalEmojis
)

// Has reports whether p holds every bit of want.
func (p Permissions) Has(want Permissions) bool { return p&want == want }

// MarshalText writes the set in decimal digits, as Discord does.
func (p Permissions) MarshalText() ([]byte, error) {
	return strconv.AppendUint(nil, uint64(p), 10), nil
}

// UnmarshalJSON reads a string of digits or a number; Discord takes both.
func (p *Permissions) UnmarshalJSON(data []byte) error {
	text := string(data)
	if text == "null" {
		return nil
	}
	if unquoted, err := strconv.Unquote(text); err == nil {
		text = unquoted
	}
	n, err := strconv.ParseUint(text, 10, 64)
	*p = Permissions(n)
	return err
}

// Permissions returns what a user can really do in a channel, or in a whole
// server if given its ID. Timeouts count, and so do the implicit rules: who
// cannot view a channel can do nothing there.
func (s *Server) Permissions(user, channel snowflake.ID) Permissions {
	defer s.read()()
	if g := s.guilds[channel]; g != nil {
		return s.granted(g, user, nil)
	}
	if c := s.channels[channel]; c != nil {
		return s.effective(user, c)
	}
	return 0
}

// granted applies roles, then the overwrites of c unless it is nil, then a
// timeout. This is what interactions report.
func (s *Server) granted(g *guild, user snowflake.ID, c *Channel) Permissions {
	m := g.members[user]
	if m == nil {
		return 0
	}
	var p Permissions
	for _, r := range g.roles {
		if r.ID == g.ID || slices.Contains(m.Roles, r.ID) {
			p |= r.Permissions
		}
	}
	if user == g.Owner || p.Has(Administrator) {
		return AllPermissions
	}
	if c != nil {
		if c.Type.isThread() {
			c = s.channels[c.Parent]
		}
		p = overwritten(p, c, m)
	}
	if m.TimeoutUntil.After(s.now()) {
		p &= ViewChannel | ReadMessageHistory
	}
	return p
}

// overwritten applies to p the overwrites of @everyone, of all m's roles
// together, and of m.
func overwritten(p Permissions, c *Channel, m *Member) Permissions {
	var everyone, roles, own Overwrite
	for _, o := range c.Overwrites {
		switch {
		case o.Type == MemberOverwrite:
			if o.ID == m.ID {
				own = o
			}
		case o.ID == c.Guild:
			everyone = o
		case slices.Contains(m.Roles, o.ID):
			roles.Allow |= o.Allow
			roles.Deny |= o.Deny
		}
	}
	for _, o := range [...]Overwrite{everyone, roles, own} {
		p = p&^o.Deny | o.Allow
	}
	return p
}

// effective is granted with the implicit rules applied.
func (s *Server) effective(user snowflake.ID, c *Channel) Permissions {
	if c.Type == DMChannel {
		return dmPermissions | ViewChannel | SendMessages | ReadMessageHistory
	}
	p := s.granted(s.guilds[c.Guild], user, c)
	if !p.Has(ViewChannel) {
		return 0
	}
	if !p.Has(c.Type.sendPermission()) {
		p &^= SendMessages | MentionEveryone | AttachFiles | EmbedLinks
	}
	if c.Type.isVoice() && !p.Has(Connect) {
		p &^= ManageChannels | Speak
	}
	return p
}

// outranks reports whether the top role of a is strictly above that of b. The
// owner outranks everybody.
func (g *guild) outranks(a, b snowflake.ID) bool {
	if a == g.Owner || b == g.Owner {
		return b != g.Owner
	}
	return compareRoles(g.topRole(a), g.topRole(b)) > 0
}

func (g *guild) topRole(user snowflake.ID) Role {
	top, held := g.roles[0], g.members[user].Roles
	for _, r := range g.roles {
		if slices.Contains(held, r.ID) && compareRoles(r, top) > 0 {
			top = r
		}
	}
	return top
}

// compareRoles orders by position. Of two at one position, the older is higher.
func compareRoles(a, b Role) int {
	return cmp.Or(cmp.Compare(a.Position, b.Position), cmp.Compare(b.ID, a.ID))
}
