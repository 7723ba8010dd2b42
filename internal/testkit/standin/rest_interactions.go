package standin

import (
	"encoding/json"
	"slices"
	"time"
)

const tokenLifetime = 15 * time.Minute

// CallbackType is Discord's number for a kind of first response.
type CallbackType int

// The kinds of first response.
const (
	CallbackMessage         CallbackType = 4
	CallbackDeferredMessage CallbackType = 5
	CallbackDeferredUpdate  CallbackType = 6
	CallbackUpdate          CallbackType = 7
	CallbackChoices         CallbackType = 8
	CallbackModal           CallbackType = 9
)

func (in *interaction) accepts(t CallbackType) bool {
	switch t {
	case CallbackMessage, CallbackDeferredMessage:
		return in.kind != autocompleteInteraction
	case CallbackDeferredUpdate, CallbackUpdate:
		return in.source != nil
	case CallbackChoices:
		return in.kind == autocompleteInteraction
	case CallbackModal:
		return in.kind == commandInteraction || in.kind == componentInteraction
	default:
		return false
	}
}

func (s *Server) callback(c *call) (any, error) {
	var body struct {
		Type CallbackType    `json:"type"`
		Data json.RawMessage `json:"data"`
	}
	in := s.interactions[c.PathValue("token")]
	switch err := c.decode(&body); {
	case err != nil:
		return nil, err
	case in == nil || in.id != c.id("interaction"):
		return nil, errUnknownInteraction
	case in.callback != 0:
		return nil, errAcknowledged
	case s.late(in):
		return nil, errUnknownInteraction
	case !in.accepts(body.Type):
		return nil, invalid("callback type %d does not answer an interaction of type %d", body.Type, in.kind)
	}
	if err := s.respond(in, body.Type, c, body.Data); err != nil {
		return nil, err
	}
	in.callback, in.latency = body.Type, time.Since(in.sent)
	return nil, nil
}

func (s *Server) respond(in *interaction, kind CallbackType, c *call, data []byte) error {
	switch kind {
	case CallbackChoices:
		return in.suggest(data)
	case CallbackModal:
		return in.openModal(data)
	}
	d, err := c.draft(data)
	if err != nil {
		return err
	}
	switch kind {
	case CallbackDeferredMessage:
		if d.Flags&^FlagEphemeral != 0 {
			return invalid("a deferred response takes no flag but ephemeral")
		}
		in.original = &Message{ID: s.newID(), Channel: in.channel, Author: s.bot, Type: CommandMessage, Flags: d.Flags | FlagLoading}
		s.publish(in.original)
	case CallbackDeferredUpdate:
		in.original = in.source
	case CallbackUpdate:
		if err = s.edit(in.source, d); err == nil {
			in.original, in.answer = in.source, in.source
		}
	default:
		in.original, err = s.send(in.channel, CommandMessage, d)
		in.answer = in.original
	}
	return err
}

func (in *interaction) suggest(data []byte) error {
	var body struct {
		Choices []Choice `json:"choices"`
	}
	if err := decode(data, &body); err != nil {
		return err
	}
	var f form
	f.require(body.Choices != nil, "choices is missing; send [] for none")
	f.choices(in.focused, body.Choices)
	if f.err() == nil {
		in.choices = body.Choices
	}
	return f.err()
}

func (in *interaction) openModal(data []byte) error {
	var m Modal
	if err := decode(data, &m); err != nil {
		return err
	}
	var f form
	if f.modal(m); f.err() == nil {
		in.modal = &m
	}
	return f.err()
}

// inWebhook admits a request that carries the live token of an acknowledged
// interaction.
func (s *Server) inWebhook(next func(*call, *interaction) (any, error)) endpoint {
	return func(c *call) (any, error) {
		switch in := s.interactions[c.PathValue("token")]; {
		case in == nil || in.callback == 0 || c.id("application") != s.bot:
			return nil, errUnknownWebhook
		case s.now().Sub(in.id.Time()) > tokenLifetime:
			return nil, errExpiredToken
		default:
			return next(c, in)
		}
	}
}

func (s *Server) followUp(c *call, in *interaction) (any, error) {
	if value(in.original).Flags&FlagLoading != 0 {
		return s.rewrite(c, in, in.original)
	}
	d, err := c.draft(c.record.Body)
	if err != nil {
		return nil, err
	}
	m, err := s.send(in.channel, DefaultMessage, d)
	if err != nil {
		return nil, err
	}
	in.followUps = append(in.followUps, m)
	if in.answer == nil {
		in.answer = m
	}
	return s.wireMessage(m), nil
}

// response returns the original or the follow-up that a request names.
func (s *Server) response(c *call, in *interaction) (*Message, error) {
	m := in.original
	if id := c.id("message"); c.PathValue("message") != "@original" && id != value(m).ID {
		i := slices.IndexFunc(in.followUps, func(m *Message) bool { return m.ID == id })
		if i < 0 {
			return nil, errUnknownMessage
		}
		m = in.followUps[i]
	}
	if m == nil || !s.opts.NoHistory && s.messages[m.ID] == nil {
		return nil, errUnknownMessage
	}
	return m, nil
}

func (s *Server) getResponse(c *call, in *interaction) (any, error) {
	m, err := s.response(c, in)
	if err != nil {
		return nil, err
	}
	return s.wireMessage(m), nil
}

func (s *Server) editResponse(c *call, in *interaction) (any, error) {
	m, err := s.response(c, in)
	if err != nil {
		return nil, err
	}
	return s.rewrite(c, in, m)
}

func (s *Server) rewrite(c *call, in *interaction, m *Message) (any, error) {
	d, err := c.draft(c.record.Body)
	if err != nil {
		return nil, err
	}
	if err := s.edit(m, d); err != nil {
		return nil, err
	}
	if in.answer == nil {
		in.answer = m
	}
	return s.wireMessage(m), nil
}

func (s *Server) deleteResponse(c *call, in *interaction) (any, error) {
	m, err := s.response(c, in)
	if err != nil {
		return nil, err
	}
	s.deleteMessage(m)
	if m == in.original {
		in.original = nil
	}
	in.followUps = without(in.followUps, func(other *Message) bool { return other == m })
	return nil, nil
}
