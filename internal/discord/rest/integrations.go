package rest

import (
	"context"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/snowflake"
)

// CommandPermissions returns what a server has set under Server Settings → Integrations.
// registeredIn is the server that the commands were registered in, or zero.
func (c *Client) CommandPermissions(ctx context.Context, application, guild, registeredIn snowflake.ID) (guilds.Integration, error) {
	var lists []struct {
		ID          snowflake.ID `json:"id"`
		Permissions []struct {
			ID      snowflake.ID `json:"id"`
			Allowed bool         `json:"permission"`
		} `json:"permissions"`
	}
	base := "/applications/" + application.String()
	if err := c.get(ctx, base+guildPath(guild)+"/commands/permissions", &lists); err != nil || len(lists) == 0 {
		return guilds.Integration{}, err
	}
	byID := map[snowflake.ID]guilds.CommandPermissions{}
	for _, list := range lists {
		byID[list.ID] = guilds.CommandPermissions{}
		for _, p := range list.Permissions {
			byID[list.ID][p.ID] = p.Allowed
		}
	}

	var commands []struct {
		ID   snowflake.ID `json:"id"`
		Name string       `json:"name"`
	}
	if registeredIn != 0 {
		base += guildPath(registeredIn)
	}
	if err := c.get(ctx, base+"/commands", &commands); err != nil {
		return guilds.Integration{}, err
	}
	integration := guilds.Integration{Application: byID[application], Commands: map[string]guilds.CommandPermissions{}}
	for _, command := range commands {
		if own, set := byID[command.ID]; set {
			integration.Commands[command.Name] = own
		}
	}
	return integration, nil
}
