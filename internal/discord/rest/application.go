package rest

import (
	"context"
	"net/http"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Application is the bot's entry in the Discord Developer Portal.
type Application struct {
	ID    snowflake.ID
	Owner snowflake.ID // for a team's application, the team's owner
	Name  string
}

// Application returns the application that the token belongs to.
func (c *Client) Application(ctx context.Context) (Application, error) {
	var w struct {
		ID    snowflake.ID `json:"id"`
		Name  string       `json:"name"`
		Owner User         `json:"owner"`
		Team  *struct {
			Owner snowflake.ID `json:"owner_user_id"`
		} `json:"team"`
	}
	if err := c.get(ctx, "/applications/@me", &w); err != nil {
		return Application{}, err
	}
	app := Application{ID: w.ID, Owner: w.Owner.ID, Name: w.Name}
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

// Command is a slash command to register.
type Command struct {
	*discordgo.ApplicationCommand
	DM bool // also offered in the bot's DMs, if registered globally
}

// Where a command is offered, and how its application is installed.
const (
	contextGuild = 0
	contextBotDM = 1
	guildInstall = 0
)

type wireCommand struct {
	discordgo.ApplicationCommand
	Contexts         []int `json:"contexts,omitempty"`
	IntegrationTypes []int `json:"integration_types,omitempty"`
}

// SetCommands replaces the commands of one server, or with guild 0 the global
// ones. It is one request, so commands that stay keep the permissions that
// admins gave them in Discord.
func (c *Client) SetCommands(ctx context.Context, application, guild snowflake.ID, commands []Command) error {
	path := "/applications/" + application.String()
	if guild != 0 {
		path += guildPath(guild)
	}
	list := make([]wireCommand, len(commands))
	for i, command := range commands {
		w := wireCommand{ApplicationCommand: *command.ApplicationCommand}
		w.Options = orEmpty(w.Options)
		if guild == 0 { // Discord has these two only for global commands
			w.Contexts, w.IntegrationTypes = []int{contextGuild}, []int{guildInstall}
			if command.DM {
				w.Contexts = append(w.Contexts, contextBotDM)
			}
		}
		list[i] = w
	}
	return c.do(ctx, call{method: http.MethodPut, path: path + "/commands", body: list, repeatable: true})
}
