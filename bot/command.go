package bot

import (
	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/permissions"
)

// Module is a group of commands that admins can configure as one.
type Module struct {
	// Name is one lowercase word. It starts the name of each command: "ban" in
	// "moderation" is moderation.ban. A command named after its module does not
	// repeat it: "config roles" in "config" is config.roles.
	Name     string
	Commands []Command
	// Permissions are configured like its commands. See Bot.Check and Context.Require.
	Permissions []Permission
}

// Command is a slash command or subcommand.
type Command struct {
	// Path is what follows the slash: "ban", "cases view", or at most three words.
	Path        string
	Description string
	Options     []*discordgo.ApplicationCommandOption

	// Translations gives the Path and Description in other languages. Options have their own.
	Translations map[discordgo.Locale]Translation

	// Run handles the command. Without it, the command is only its Menus.
	Run Gated
	// Controls handle its buttons, selects and modals, by the names given to
	// CustomID. They pass the command's gate again on every use.
	Controls map[string]Handler
	// Menus are its entries in the Apps menu of a user or a message. They pass the
	// command's gate too.
	Menus []Menu
	// Complete suggests values for the option being typed, to those whom the
	// gate lets through. Only the first 25 are sent.
	Complete func(c *Context, option, typed string) []*discordgo.ApplicationCommandOptionChoice

	// Suggested is the rank that Quick setup requires for it. Zero makes no suggestion.
	Suggested permissions.Rank
	// Needs is the Discord permissions that the bot needs for it. The invite link
	// asks for them, and /config doctor misses them.
	Needs int64

	InDMs     bool // also runs in DMs, where no server's rules apply
	OwnerOnly bool // runs for the bot's owners alone
	Exempt    bool // runs whatever a server's rules say, even for suspended members
}

// Translation is a command in another language. Either field may be left empty.
type Translation struct {
	Path        string // with as many words as the command's
	Description string
}

// Menu is a context menu that does what a slash command does.
type Menu struct {
	// Name is what members see: at most 32 characters, which may be capitals and spaces.
	Name         string
	Translations map[discordgo.Locale]string
	// Type is discordgo.UserApplicationCommand or discordgo.MessageApplicationCommand.
	Type discordgo.ApplicationCommandType
	// Run finds what was picked in the TargetID and Resolved of the interaction's data.
	Run Handler
}

// A Handler answers an interaction. It need not hurry: a slow one is deferred
// for it. If it returns an error or panics, the member is told that something
// went wrong; see Errorf for saying more.
//
// An interaction that arrives late, as after a reconnection, is deferred before
// its handler runs, and dropped if Discord has given up on it.
type Handler func(c *Context) error

// Gated is a handler behind the gate. It is all that a Command accepts, so a
// handler cannot be left ungated by mistake.
type Gated struct {
	handler Handler
	open    bool
}

// RequiresCommandPermission puts a handler behind the gate: it runs only if the
// server's rules allow it, and is refused where they say nothing.
func RequiresCommandPermission(handler Handler) Gated { return Gated{handler: handler} }

// AllowUnconfigured opens a gated handler to everyone where no rule matches.
// Rules that do match still apply.
func AllowUnconfigured(gated Gated) Gated {
	gated.open = true
	return gated
}
