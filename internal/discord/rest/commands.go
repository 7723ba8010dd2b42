package rest

import (
	"context"
	"encoding/json"
	"net/http"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Command is a slash command to register.
type Command struct {
	*discordgo.ApplicationCommand
	DM bool // also offered in the bot's DMs, if registered globally
	// Verbatim, if set, is sent in place of all the rest.
	Verbatim json.RawMessage
}

// Where a command is offered, and how its application is installed.
const (
	contextGuild = 0
	contextBotDM = 1
	guildInstall = 0
)

const entryPointCommand = 4

type wireCommand struct {
	discordgo.ApplicationCommand
	Contexts         []int `json:"contexts,omitempty"`
	IntegrationTypes []int `json:"integration_types,omitempty"`
}

// SetCommands replaces the commands of one server, or with guild 0 the global
// ones. It is one request, so commands that stay keep the permissions that
// admins gave them in Discord. Those in keep are sent as they are.
func (c *Client) SetCommands(ctx context.Context, application, guild snowflake.ID, commands []Command, keep ...json.RawMessage) error {
	path := "/applications/" + application.String()
	if guild != 0 {
		path += guildPath(guild)
	}
	list := make([]json.RawMessage, len(commands))
	for i, command := range commands {
		if list[i] = command.Verbatim; list[i] != nil {
			continue
		}
		w := wireCommand{ApplicationCommand: *command.ApplicationCommand}
		w.Options = orEmpty(w.Options)
		if guild == 0 { // Discord has these two only for global commands
			w.Contexts, w.IntegrationTypes = []int{contextGuild}, []int{guildInstall}
			if command.DM {
				w.Contexts = append(w.Contexts, contextBotDM)
			}
		}
		var err error
		if list[i], err = json.Marshal(w); err != nil {
			return invalid("/%s cannot be written as JSON: %v", command.Name, err)
		}
	}
	return c.do(ctx, call{method: http.MethodPut, path: path + "/commands", body: append(list, keep...), repeatable: true})
}

// EntryPoints returns the application's Entry Point command, which launches its
// Activity, if it has one. It stays JSON, so that no field is lost.
func (c *Client) EntryPoints(ctx context.Context, application snowflake.ID) ([]json.RawMessage, error) {
	var commands []json.RawMessage
	err := c.get(ctx, "/applications/"+application.String()+"/commands?with_localizations=true", &commands)
	return slices.DeleteFunc(commands, func(raw json.RawMessage) bool {
		var command struct {
			Type int `json:"type"`
		}
		return json.Unmarshal(raw, &command) != nil || command.Type != entryPointCommand
	}), err
}
