package guilds

import (
	"encoding/binary"
	"slices"
	"sync"
	"weak"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// packed is a snapshot as the cache keeps it. Most servers are idle, so their roles and
// channels rest as bytes, in two fifths of the room and with nothing for the garbage
// collector to follow. Each role or channel is its ID, and then the rest as one field,
// which a search can skip.
type packed struct {
	Summary
	botRoles        []snowflake.ID
	roles, channels []byte

	mu       sync.Mutex
	unpacked weak.Pointer[Guild] // lasts until a collection finds it unused
}

func pack(g *Guild) *packed {
	return &packed{
		Summary:  Summary{ID: g.ID, Owner: g.Owner, Name: g.Name, MemberCount: g.MemberCount, Bot: g.Bot},
		botRoles: g.BotRoles,
		roles:    packAll(g.Roles, (*writer).role), channels: packAll(g.Channels, (*writer).channel),
		unpacked: weak.Make(g),
	}
}

func (p *packed) guild() *Guild {
	p.mu.Lock()
	defer p.mu.Unlock()
	g := p.unpacked.Value()
	if g == nil {
		g = &Guild{
			ID: p.ID, Owner: p.Owner, Name: p.Name, MemberCount: p.MemberCount, Bot: p.Bot, BotRoles: p.botRoles,
			Roles: unpackAll(p.roles, (*reader).role), Channels: unpackAll(p.channels, (*reader).channel),
		}
		p.unpacked = weak.Make(g)
	}
	return g
}

// channel unpacks one channel alone.
func (p *packed) channel(id snowflake.ID) (Channel, bool) {
	all := reader(p.channels)
	for range all.number() {
		if found, rest := all.id(), all.field(); found == id {
			return rest.channel(id), true
		}
	}
	return Channel{}, false
}

func packAll[T any](items []T, write func(*writer, T) snowflake.ID) []byte {
	const usualSize = 64
	var rest writer
	all := make(writer, 0, len(items)*usualSize)
	all.number(int64(len(items)))
	for _, item := range items {
		rest = rest[:0]
		all.id(write(&rest, item))
		all.field(rest)
	}
	return slices.Clone(all) // without the room to spare
}

func unpackAll[T any](all reader, read func(*reader, snowflake.ID) T) []T {
	items := make([]T, all.number())
	for i := range items {
		id, rest := all.id(), all.field()
		items[i] = read(&rest, id)
	}
	return items
}

// role writes all of a role but its ID, which it returns.
func (w *writer) role(r Role) snowflake.ID {
	w.field([]byte(r.Name))
	w.number(int64(r.Position))
	w.number(int64(r.Permissions))
	w.flag(r.Managed)
	return r.ID
}

func (r *reader) role(id snowflake.ID) Role {
	return Role{ID: id, Name: string(r.field()), Position: int(r.number()), Permissions: Permissions(r.number()), Managed: r.flag()}
}

// channel writes all of a channel but its ID, which it returns.
func (w *writer) channel(c Channel) snowflake.ID {
	w.id(c.Parent)
	w.field([]byte(c.Name))
	w.number(int64(c.Type))
	w.number(int64(c.Position))
	w.flag(c.Hidden)
	w.number(int64(len(c.Overwrites)))
	for _, o := range c.Overwrites {
		w.id(o.ID)
		w.flag(o.Member)
		w.number(int64(o.Allow))
		w.number(int64(o.Deny))
	}
	return c.ID
}

func (r *reader) channel(id snowflake.ID) Channel {
	c := Channel{ID: id, Parent: r.id(), Name: string(r.field()), Type: discordgo.ChannelType(r.number()), Position: int(r.number()), Hidden: r.flag()}
	if count := r.number(); count > 0 {
		c.Overwrites = make([]Overwrite, count)
	}
	for i := range c.Overwrites {
		c.Overwrites[i] = Overwrite{ID: r.id(), Member: r.flag(), Allow: Permissions(r.number()), Deny: Permissions(r.number())}
	}
	return c
}

// writer appends values, and reader takes them back in the same order. The bytes never
// leave the process, so a reader trusts them.
type (
	writer []byte
	reader []byte
)

const idSize = 8

func (w *writer) id(id snowflake.ID) { *w = binary.LittleEndian.AppendUint64(*w, uint64(id)) }
func (r *reader) id() snowflake.ID   { return snowflake.ID(binary.LittleEndian.Uint64(r.take(idSize))) }

func (w *writer) number(n int64) { *w = binary.AppendVarint(*w, n) }

func (r *reader) number() int64 {
	n, size := binary.Varint(*r)
	r.take(size)
	return n
}

func (w *writer) flag(set bool) {
	if set {
		w.number(1)
	} else {
		w.number(0)
	}
}

func (r *reader) flag() bool { return r.number() != 0 }

func (w *writer) field(content []byte) {
	w.number(int64(len(content)))
	*w = append(*w, content...)
}

func (r *reader) field() reader { return r.take(int(r.number())) }

func (r *reader) take(size int) (front reader) {
	front, *r = (*r)[:size], (*r)[size:]
	return front
}
