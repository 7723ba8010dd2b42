package ui

import (
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// Scene is an interaction in a server, with what nearly every handler needs.
type Scene struct {
	*bot.Context
	Server *guilds.Guild
	Policy *permissions.Policy
	Caller permissions.Member
	Names  wording.Names // for the caller's eyes
	Now    time.Time
}

// Enter returns the scene of an interaction. If the server or its policy is not
// to be had, the error refuses the interaction as unavailable.
func Enter(s *core.Services, c *bot.Context) (*Scene, error) {
	server := s.Guilds.Guild(c.Guild())
	policy, err := s.Policies.Policy(c, c.Guild())
	if server == nil || err != nil {
		s.Log.Warn("a command needs a server's rules, which are unavailable", "guild", c.Guild(), "error", err)
		return nil, &core.Denial{Request: c.Request(), Decision: permissions.Decision{Code: permissions.CodeUnavailable}}
	}
	caller := c.Request().Member
	return &Scene{c, server, policy, caller, s.Names(server, policy, caller), s.Clock.Now()}, nil
}

// InServer makes a handler of one that takes a Scene.
func InServer(s *core.Services, handler func(*Scene) error) bot.Handler {
	return func(c *bot.Context) error {
		scene, err := Enter(s, c)
		if err != nil {
			return err
		}
		return handler(scene)
	}
}

// Resolved returns what Discord sent along about the users, members and
// channels that were chosen.
func (s *Scene) Resolved() discordgo.MessageComponentInteractionDataResolved {
	switch data := s.Interaction().Data.(type) {
	case discordgo.MessageComponentInteractionData:
		return data.Resolved
	case discordgo.ApplicationCommandInteractionData:
		if r := data.Resolved; r != nil {
			return discordgo.MessageComponentInteractionDataResolved{Users: r.Users, Members: r.Members, Roles: r.Roles, Channels: r.Channels}
		}
	}
	return discordgo.MessageComponentInteractionDataResolved{}
}

// Subject tells whether a chosen ID is a role's or a user's.
func (s *Scene) Subject(id permissions.ID) permissions.Subject {
	_, isRole := s.Server.Role(id)
	return permissions.Subject{ID: id, Role: isRole}
}

// Scope returns a chosen channel or category, and for a thread its parent. It
// refuses one that the caller cannot see.
func (s *Scene) Scope(id permissions.ID) (guilds.Channel, error) {
	if chosen := s.Resolved().Channels[id.String()]; chosen != nil && chosen.IsThread() {
		id = snowflake.From(chosen.ParentID)
	}
	channel, exists := s.Server.Channel(id)
	if !exists || s.Names.Hidden(id) {
		return guilds.Channel{}, bot.Errorf("That channel is gone, or hidden from you.")
	}
	return channel, nil
}
