package rest

import (
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Application is the bot's entry in the Discord Developer Portal.
type Application struct {
	ID    snowflake.ID
	Owner snowflake.ID // for a team's application, the team's owner
	// InteractionsEndpoint is the URL that gets interactions in place of the
	// gateway, if one is set. It may hold a secret.
	InteractionsEndpoint string
}

// Application returns the application that the token belongs to.
func (c *Client) Application(ctx context.Context) (Application, error) {
	var w struct {
		ID    snowflake.ID `json:"id"`
		Owner User         `json:"owner"`
		Team  *struct {
			Owner snowflake.ID `json:"owner_user_id"`
		} `json:"team"`
		Endpoint string `json:"interactions_endpoint_url"`
	}
	if err := c.get(ctx, "/applications/@me", &w); err != nil {
		return Application{}, err
	}
	app := Application{ID: w.ID, Owner: w.Owner.ID, InteractionsEndpoint: w.Endpoint}
	if w.Team != nil {
		app.Owner = w.Team.Owner
	}
	return app, nil
}

// GatewayBot returns Discord's advice on sharding and what is left of the
// day's Identifies.
func (c *Client) GatewayBot(ctx context.Context) (*discordgo.GatewayBotResponse, error) {
	var advice discordgo.GatewayBotResponse
	if err := c.get(ctx, "/gateway/bot", &advice); err != nil {
		return nil, err
	}
	return &advice, nil
}
