package rules

import (
	"context"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// asidePatience bounds the wait for what an answer can do without.
const asidePatience = 1500 * time.Millisecond

// Doctor checks that the rules make sense, and that Discord lets the bot enforce them.
func (i *Inspector) Doctor(ctx context.Context, actor app.Actor) ([]analysis.Finding, error) {
	if err := i.gate.Require(actor, analysis.ConfigDoctor); err != nil {
		return nil, err
	}
	integration := i.integration(ctx, actor)
	roles := i.rolesOf(ctx, actor, actor.Analyzer().MembersIn(actor.Policy, integration))

	ctx, done, err := i.heavy.Start(ctx, actor, 0)
	if err != nil {
		return nil, err
	}
	defer done()

	needs := map[permissions.Pattern]guilds.Permissions{}
	for name, usage := range i.registry.Usage {
		needs[name] = usage.Needs
	}
	analyzer, err := i.channels.Analyzer(ctx, actor)
	if err != nil {
		return nil, err
	}
	analyzer.Roles = roles
	return slices.Concat(
		analyzer.Examine(actor.Policy), analyzer.ExamineChannels(actor.Policy),
		analyzer.ExamineBot(actor.Policy, needs), analyzer.ExamineIntegration(actor.Policy, integration),
	), nil
}

// integration returns Discord's own command permissions, or none if they are not to be had.
func (i *Inspector) integration(ctx context.Context, actor app.Actor) guilds.Integration {
	ctx, cancel := context.WithTimeout(ctx, asidePatience)
	defer cancel()
	integration, err := i.connection.CommandPermissions(ctx, actor.Server.ID)
	if err != nil {
		i.logger.Info("cannot read a server's command permissions from Discord", "guild", actor.Server.ID, "error", err)
	}
	return integration
}

// rolesOf returns the roles of the first few of some members, as far as Discord gives them.
func (i *Inspector) rolesOf(ctx context.Context, actor app.Actor, members []permissions.ID) map[permissions.ID][]permissions.ID {
	ctx, cancel := context.WithTimeout(ctx, asidePatience)
	defer cancel()
	roles := map[permissions.ID][]permissions.ID{}
	for _, id := range members[:min(len(members), maxLookUps)] {
		if member, err := i.discord.Member(ctx, actor.Server.ID, id); err == nil {
			roles[id] = member.Roles
		}
	}
	return roles
}
