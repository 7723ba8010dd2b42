package standin

import (
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

const maxBulkAge = 14 * 24 * time.Hour

func (s *Server) listMessages(c *call, ch *Channel) (any, error) {
	query := c.URL.Query()
	limit, err := c.limit(50, 100)
	switch held := s.effective(s.bot, ch); {
	case err != nil:
		return nil, err
	case query.Has("around"):
		return nil, invalid("the stand-in lists messages only before or after another")
	case ch.Type.isVoice() && !held.Has(Connect):
		return nil, errMissingAccess
	case !held.Has(ReadMessageHistory):
		return []object{}, nil
	}
	before, after := snowflake.From(query.Get("before")), snowflake.From(query.Get("after"))
	list := without(s.history[ch.ID], func(m *Message) bool { return m.ID <= after || before != 0 && m.ID >= before })
	if limit = min(limit, len(list)); query.Has("after") {
		list = list[:limit]
	} else {
		list = list[len(list)-limit:]
	}
	slices.Reverse(list)
	return each(list, s.wireMessage), nil
}

func (s *Server) createMessage(c *call, ch *Channel) (any, error) {
	d, err := c.draft(c.record.Body)
	if err != nil {
		return nil, err
	}
	need := ch.Type.sendPermission()
	if len(value(d.Embeds)) > 0 {
		need |= EmbedLinks
	}
	if len(d.files) > 0 {
		need |= AttachFiles
	}
	switch held := s.effective(s.bot, ch); {
	case !ch.Type.holdsMessages():
		return nil, errNotText
	case !held.Has(need):
		return nil, errMissingPermissions
	case ch.Locked && !held.Has(ManageThreads):
		return nil, errThreadLocked
	case ch.Type == DMChannel:
		if err := s.users[ch.Recipient].reachable(); err != nil {
			return nil, err
		}
	}
	d.Flags &^= FlagEphemeral
	m, err := s.send(ch.ID, DefaultMessage, d)
	if err != nil {
		return nil, err
	}
	if ch.Archived {
		ch.Archived = false
		s.channelChanged(ch)
	}
	return s.wireMessage(m), nil
}

func (s *Server) messageIn(c *call, ch *Channel) (*Message, error) {
	m := s.messages[c.id("message")]
	if m == nil || m.Channel != ch.ID || m.Ephemeral() {
		return nil, errUnknownMessage
	}
	return m, nil
}

func (s *Server) getMessage(c *call, ch *Channel) (any, error) {
	m, err := s.messageIn(c, ch)
	if err != nil {
		return nil, err
	}
	return s.wireMessage(m), nil
}

func (s *Server) editMessage(c *call, ch *Channel) (any, error) {
	m, err := s.messageIn(c, ch)
	switch {
	case err != nil:
		return nil, err
	case m.Author != s.bot:
		return nil, errNotAuthor
	case ch.Archived:
		return nil, errThreadArchived
	}
	d, err := c.draft(c.record.Body)
	if err != nil {
		return nil, err
	}
	if err := s.edit(m, d); err != nil {
		return nil, err
	}
	return s.wireMessage(m), nil
}

func (s *Server) removeMessage(c *call, ch *Channel) (any, error) {
	m, err := s.messageIn(c, ch)
	switch {
	case err != nil:
		return nil, err
	case !m.Type.deletable():
		return nil, errSystemMessage
	case m.Author != s.bot && !s.effective(s.bot, ch).Has(ManageMessages):
		return nil, errMissingPermissions
	}
	s.deleteMessage(m)
	if m.Author != s.bot {
		s.audit(s.guilds[ch.Guild], AuditMessageDelete, m.Author, s.byBot(c))
	}
	return nil, nil
}

// bulkDelete ignores IDs that name no message here, but still counts them.
func (s *Server) bulkDelete(c *call, ch *Channel) (any, error) {
	var body struct {
		Messages []snowflake.ID `json:"messages"`
	}
	if err := c.decode(&body); err != nil {
		return nil, err
	}
	if n := len(body.Messages); n < 2 || n > 100 {
		return nil, errBulkCount
	}
	listed := map[snowflake.ID]bool{}
	for _, id := range body.Messages {
		switch {
		case listed[id]:
			return nil, invalid("message %s is listed twice", id)
		case s.now().Sub(id.Time()) > maxBulkAge:
			return nil, errTooOld
		case !value(s.messages[id]).Type.deletable():
			return nil, errSystemMessage
		}
		listed[id] = true
	}
	deleted := s.deleteMessages(ch, func(m *Message) bool { return listed[m.ID] })
	s.emitInChannel(ch, "MESSAGE_DELETE_BULK", object{"ids": orEmpty(deleted), "channel_id": ch.ID})
	s.audit(s.guilds[ch.Guild], AuditMessageBulkDelete, ch.ID, s.byBot(c))
	return nil, nil
}
