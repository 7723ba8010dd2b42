package gatetest

import (
	"context"
	"fmt"
	"strings"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// Member is a user in the server's channel.
type Member struct {
	ID     permissions.ID
	server *Server
}

// Options are those of a command, by name: strings, numbers and booleans, and for a
// user the ID of a Member.
type Options map[string]any

// SetRank changes the member's rank.
func (m Member) SetRank(rank permissions.Rank) {
	m.server.t.Helper()
	rules := []permissions.Rule{permissions.Assignment{Subject: permissions.MemberSubject(m.ID), Rank: rank}}
	if int(rank) >= len(permissions.DefaultRanks()) {
		rules = append(rules, permissions.RankName{Rank: rank, Name: fmt.Sprint("Level ", rank)})
	}
	m.server.put(rules...)
}

func (m Member) actor() standin.Actor { return m.server.discord.As(m.ID, m.server.channel) }

// Run runs a slash command, such as "roll" or "poll create".
func (m Member) Run(command string, options Options) Reply {
	m.server.t.Helper()
	return m.server.reply(m.actor().Run(context.Background(), command, standin.Args(options)))
}

// RunOnUser picks a context menu on a member.
func (m Member) RunOnUser(menu string, target Member) Reply {
	m.server.t.Helper()
	return m.server.reply(m.actor().RunOnUser(context.Background(), menu, target.ID))
}

// RunOnMessage has an author write a message, and picks a context menu on that.
func (m Member) RunOnMessage(menu string, author Member, text string) Reply {
	m.server.t.Helper()
	message := m.server.discord.Post(m.server.channel, standin.Post{Author: author.ID, Content: text})
	return m.server.reply(m.actor().RunOnMessage(context.Background(), menu, message))
}

// Click presses the button with a label, on a reply to this member or another.
func (m Member) Click(on Reply, label string) Reply {
	m.server.t.Helper()
	return m.server.reply(on.shown.As(m.ID).Click(context.Background(), label))
}

// Select chooses options, by label or value, in the select with a placeholder.
func (m Member) Select(on Reply, placeholder string, options ...string) Reply {
	m.server.t.Helper()
	return m.server.reply(on.shown.As(m.ID).Select(context.Background(), placeholder, options...))
}

// Submit fills in the form that a reply opened, by the custom IDs of its fields.
func (m Member) Submit(form Reply, fields map[string]string) Reply {
	m.server.t.Helper()
	return m.server.reply(form.shown.As(m.ID).Submit(context.Background(), fields))
}

// Reply is the bot's first answer, other than a deferral.
type Reply struct {
	// Text is its content and the text of its embeds.
	Text string
	// Code is that of a refusal, and otherwise empty.
	Code   permissions.Code
	Public bool

	shown *standin.Reply
}

func (s *Server) reply(shown *standin.Reply, err error) Reply {
	s.t.Helper()
	s.must(err)
	reply := Reply{Text: shown.Text(), Public: shown.Modal == nil && !shown.Ephemeral(), shown: shown}
	if code, refused := strings.CutPrefix(shown.Footer(), "denied: "); refused {
		reply.Code = permissions.Code(code)
	}
	return reply
}
