package core

import (
	"context"
	"fmt"
	"net/http"

	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// Identify asks Discord who the bot is and who owns it, and returns its account.
func (s *Services) Identify(ctx context.Context) (rest.User, error) {
	if err := s.Config.RequireToken(); err != nil {
		return rest.User{}, err
	}
	self, err := s.REST.Me(ctx)
	if rest.HasStatus(err, http.StatusUnauthorized) {
		return rest.User{}, gateway.ErrToken
	}
	if err != nil {
		return rest.User{}, fmt.Errorf("cannot reach Discord; check the network and discord.api_url: %w", err)
	}
	application, err := s.REST.Application(ctx)
	if err != nil {
		return rest.User{}, fmt.Errorf("ask Discord about the application: %w", err)
	}
	s.Self, s.Application, s.Owners = self.ID, application.ID, s.Config.Bot.Owners
	if len(s.Owners) == 0 {
		s.Owners = []permissions.ID{application.Owner}
	}
	return self, nil
}

// Needs returns the Discord permissions that the commands need between them.
func (s *Services) Needs() (needs guilds.Permissions) {
	for _, usage := range s.Usage {
		needs |= usage.Needs
	}
	return needs
}

// InviteLink returns the address at which an admin adds the bot to a server.
func (s *Services) InviteLink() string {
	return fmt.Sprintf("https://discord.com/oauth2/authorize?client_id=%s&scope=bot+applications.commands&permissions=%d",
		s.Application, int64(s.Needs()))
}

// RegisterCommands tells Discord of the commands, in one bulk overwrite.
func (s *Services) RegisterCommands(ctx context.Context) error {
	guild := s.Config.Discord.DevGuild
	err := s.REST.SetCommands(ctx, s.Application, guild, s.Slash)
	switch {
	case err == nil:
		return nil
	case guild != 0 && rest.Final(err):
		return fmt.Errorf("cannot register commands in server %s; invite the bot there first, or correct discord.dev_guild: %w", guild, err)
	default:
		return fmt.Errorf("register the commands with Discord: %w", err)
	}
}
