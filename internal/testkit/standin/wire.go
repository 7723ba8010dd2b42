package standin

import (
	"encoding/json"
	"mime"
	"path"
	"strings"
	"time"
)

// object is a JSON object on its way to the bot.
type object map[string]any

// lazy is a costly payload, built only if a session is there to receive it.
type lazy func() object

// encode marshals one of this package's own values, which cannot fail.
func encode(v any) []byte {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err)
	}
	return data
}

func wireGuild(g *guild) object {
	return object{"id": g.ID, "name": g.Name, "owner_id": g.Owner, "roles": g.roles, "preferred_locale": "en-US"}
}

// wireGuildCreate lists no member but the bot, as without the presences intent.
func (s *Server) wireGuildCreate(g *guild) lazy {
	return func() object {
		if g.Unavailable {
			return object{"id": g.ID, "unavailable": true}
		}
		channels, threads := []channelJSON{}, []channelJSON{}
		for _, c := range g.channels {
			if !c.Type.isThread() {
				inner := s.gatewayChannel(c)
				inner.Guild = 0 // Discord leaves it out here
				channels = append(channels, inner)
			} else if s.announced(c) {
				threads = append(threads, s.wireChannel(c))
			}
		}
		bot, data := g.members[s.bot], wireGuild(g)
		data["channels"], data["threads"] = channels, threads
		data["members"], data["member_count"] = []object{wireMember(nil, bot)}, len(g.members)
		data["joined_at"], data["unavailable"] = bot.Joined, false
		return data
	}
}

// wireMember names the guild, as events do, unless g is nil.
func wireMember(g *guild, m *Member) object {
	data := object{"user": m.User, "roles": m.Roles, "joined_at": m.Joined, "communication_disabled_until": nil}
	if !m.TimeoutUntil.IsZero() {
		data["communication_disabled_until"] = m.TimeoutUntil
	}
	if g != nil {
		data["guild_id"] = g.ID
	}
	return data
}

type channelJSON struct {
	Channel
	Flags          int          `json:"flags"`
	Thread         *threadJSON  `json:"thread_metadata,omitempty"`
	Recipients     []User       `json:"recipients,omitempty"`
	Permissions    *Permissions `json:"permissions,omitempty"`
	AppPermissions *Permissions `json:"app_permissions,omitempty"`
}

type threadJSON struct {
	Archived     bool      `json:"archived"`
	Locked       bool      `json:"locked"`
	ArchivedAt   time.Time `json:"archive_timestamp"`
	ArchiveAfter int       `json:"auto_archive_duration"`
}

func (s *Server) wireChannel(c *Channel) channelJSON {
	data := channelJSON{Channel: *c}
	if c.Type.isThread() {
		data.Thread = &threadJSON{Archived: c.Archived, Locked: c.Locked, ArchivedAt: c.ID.Time(), ArchiveAfter: 1440}
	} else if c.Type == DMChannel {
		data.Recipients = []User{s.users[c.Recipient].User}
	}
	return data
}

// wireMessage blanks what the bot may not read without the content intent.
func (s *Server) wireMessage(m *Message) object {
	readable := m.Author == s.bot || s.opts.PrivilegedIntents&IntentMessageContent != 0 ||
		value(s.channels[m.Channel]).Type == DMChannel || strings.Contains(m.Text(), "<@"+s.bot.String()+">")
	if readable {
		return s.wireWholeMessage(m)
	}
	blank := *m
	blank.Content, blank.Embeds, blank.Components, blank.Files = "", nil, nil, nil
	return s.wireWholeMessage(&blank)
}

func (s *Server) wireWholeMessage(m *Message) object {
	return object{
		"id": m.ID, "channel_id": m.Channel, "author": value(s.users[m.Author]).User, "timestamp": m.ID.Time(),
		"type": m.Type, "flags": m.Flags, "pinned": m.Pinned,
		"content": m.Content, "embeds": orEmpty(m.Embeds), "components": orEmpty(m.Components),
		"attachments": each(m.Files, wireFile),
	}
}

func wireFile(f File) object {
	data := object{"id": f.ID, "filename": f.Name, "size": len(f.Data), "url": f.URL, "proxy_url": f.URL}
	if kind := mime.TypeByExtension(path.Ext(f.Name)); kind != "" {
		data["content_type"] = kind
	}
	return data
}
