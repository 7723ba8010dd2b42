package standin

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// interactionBuilder assembles the data of one interaction: who acts, where,
// and what its IDs name. It lives only under the lock.
type interactionBuilder struct {
	Actor
	place    *Channel
	guild    *guild // nil in a DM
	resolved map[string]object
}

// kinds is a set of the things that an ID in an option or select may name.
type kinds int

const (
	userKind kinds = 1 << iota
	roleKind
	channelKind
)

var (
	optionKinds  = map[OptionType]kinds{UserOption: userKind, RoleOption: roleKind, MentionableOption: userKind | roleKind, ChannelOption: channelKind}
	selectKinds  = map[ComponentType]kinds{UserSelect: userKind, RoleSelect: roleKind, MentionableSelect: userKind | roleKind, ChannelSelect: channelKind}
	defaultKinds = map[string]kinds{"user": userKind, "role": roleKind, "channel": channelKind}
)

func (a Actor) newBuilder() (*interactionBuilder, error) {
	s := a.server
	u, place := s.users[a.user], s.channels[a.channel]
	if u == nil {
		return nil, fmt.Errorf("there is no user %s", a.user)
	}
	if a.channel == 0 {
		place = s.dm(u)
	}
	if place == nil || !place.Type.holdsMessages() {
		return nil, fmt.Errorf("%s is not a channel that one can type in", a.channel)
	}
	g := s.guilds[place.Guild]
	switch {
	case g == nil:
	case !g.hasCommands():
		return nil, fmt.Errorf("the bot is not in %s", g.Name)
	case g.Unavailable:
		return nil, fmt.Errorf("%s is unavailable", g.Name)
	case g.members[u.ID] == nil:
		return nil, fmt.Errorf("%s is not a member of %s", u.Name, g.Name)
	}
	return &interactionBuilder{Actor: a, place: place, guild: g, resolved: map[string]object{}}, nil
}

var errNotRegistered = errors.New("no such command is registered here")

// command returns the server's command, or else the global one. Its ID is zero
// if neither is registered.
func (b *interactionBuilder) command(kind int, name string) Command {
	s := b.server
	return valueOr(cmp.Or(s.command(b.place.Guild, kind, name), s.command(0, kind, name)), Command{Type: kind, Name: name})
}

// offers says why Discord's client would not list a command here.
func (b *interactionBuilder) offers(cmd Command) error {
	switch {
	case cmd.ID == 0:
		return errNotRegistered
	case b.guild == nil && !cmd.offeredIn(contextBotDM):
		return errors.New("the command is not offered in DMs")
	case b.guild != nil && !cmd.offeredIn(contextGuild):
		return errors.New("the command is not offered in servers")
	}
	return nil
}

func (b *interactionBuilder) commandData(cmd Command) object {
	data := object{"id": cmp.Or(cmd.ID, b.server.bot), "type": cmd.Type, "name": cmd.Name}
	if cmd.Guild != 0 {
		data["guild_id"] = cmd.Guild
	}
	return data
}

func (b *interactionBuilder) member(m *Member) object {
	data := wireMember(nil, m)
	data["permissions"] = b.server.granted(b.guild, m.ID, b.place)
	return data
}

func (b *interactionBuilder) partialChannel(c *Channel) channelJSON {
	s := b.server
	data := s.wireChannel(c)
	data.Overwrites = nil
	if g := s.guilds[c.Guild]; g != nil {
		data.Permissions, data.AppPermissions = new(s.granted(g, b.user, c)), new(s.granted(g, s.bot, c))
	}
	return data
}

func (b *interactionBuilder) attach(section string, id snowflake.ID, data any) {
	if b.resolved[section] == nil {
		b.resolved[section] = object{}
	}
	b.resolved[section][id.String()] = data
}

// resolve adds what an ID names to the interaction's resolved data.
func (b *interactionBuilder) resolve(text string, want kinds, types []ChannelType) error {
	s, id := b.server, snowflake.From(text)
	g := s.peek(b.place.Guild)
	switch u, role, c := s.users[id], g.role(id), s.channels[id]; {
	case want&userKind != 0 && u != nil:
		b.attach("users", id, u.User)
		if m := g.members[id]; m != nil {
			data := b.member(m)
			delete(data, "user")
			b.attach("members", id, data)
		}
	case want&roleKind != 0 && role != nil:
		b.attach("roles", id, role)
	case want&channelKind != 0 && c != nil && (b.unchecked || c.Guild == g.ID && (len(types) == 0 || slices.Contains(types, c.Type))):
		b.attach("channels", id, b.partialChannel(c))
	case !b.unchecked:
		return fmt.Errorf("%q is not the ID of anything that can be picked here", text)
	}
	return nil
}
