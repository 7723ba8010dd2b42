package standin

import (
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
)

const (
	slashCommand      = 1
	userCommand       = 2
	messageCommand    = 3
	entryPointCommand = 4

	contextGuild = 0
	contextBotDM = 1
)

// Command is a registered application command.
type Command struct {
	ID                       snowflake.ID    `json:"id"`
	Application              snowflake.ID    `json:"application_id"`
	Guild                    snowflake.ID    `json:"guild_id,omitempty"`
	Type                     int             `json:"type"`
	Name                     string          `json:"name"`
	Description              string          `json:"description"`
	Options                  []CommandOption `json:"options,omitempty"`
	DefaultMemberPermissions *Permissions    `json:"default_member_permissions"`
	DMPermission             *bool           `json:"dm_permission,omitempty"`
	Contexts                 []int           `json:"contexts"`
	IntegrationTypes         []int           `json:"integration_types,omitempty"`
	Handler                  int             `json:"handler,omitempty"` // of an Entry Point command
}

// OptionType is Discord's number for a kind of command option.
type OptionType int

// The kinds of option.
const (
	SubcommandOption OptionType = iota + 1
	GroupOption
	StringOption
	IntegerOption
	BooleanOption
	UserOption
	ChannelOption
	RoleOption
	MentionableOption
	NumberOption
	AttachmentOption
)

func (t OptionType) nests() bool { return t == SubcommandOption || t == GroupOption }

// CommandOption is an option, subcommand or group of a command.
type CommandOption struct {
	Type         OptionType      `json:"type"`
	Name         string          `json:"name"`
	Description  string          `json:"description"`
	Required     bool            `json:"required,omitempty"`
	Autocomplete bool            `json:"autocomplete,omitempty"`
	Choices      []Choice        `json:"choices,omitempty"`
	Options      []CommandOption `json:"options,omitempty"`
	ChannelTypes []ChannelType   `json:"channel_types,omitempty"`
	MinValue     *float64        `json:"min_value,omitempty"`
	MaxValue     *float64        `json:"max_value,omitempty"`
	MinLength    *int            `json:"min_length,omitempty"`
	MaxLength    *int            `json:"max_length,omitempty"`
}

// Choice is a fixed or suggested value of an option.
type Choice struct {
	Name  string `json:"name"`
	Value any    `json:"value"` // a string or a float64
}

// Commands returns those registered in a server, or globally if guild is zero.
func (s *Server) Commands(guild snowflake.ID) []Command {
	defer s.read()()
	return slices.Clone(s.commands[guild])
}

// offeredIn reports whether Discord's client lists the command in a context.
func (c Command) offeredIn(context int) bool {
	if c.Contexts != nil {
		return slices.Contains(c.Contexts, context)
	}
	return context == contextGuild || valueOr(c.DMPermission, true)
}

func (s *Server) command(guild snowflake.ID, kind int, name string) *Command {
	list := s.commands[guild]
	if i := slices.IndexFunc(list, func(c Command) bool { return c.Type == kind && c.Name == name }); i >= 0 {
		return &list[i]
	}
	return nil
}
