package demo

import (
	"context"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// view is all that the page shows to one viewer.
type view struct {
	Viewer   viewer         `json:"viewer"`
	Guild    snowflake.ID   `json:"guild"`
	Name     string         `json:"name"`
	People   []person       `json:"people"`
	Roles    []standin.Role `json:"roles"` // highest first
	Channels []channel      `json:"channels"`
	DMs      int            `json:"dms"`
	Commands []command      `json:"commands,omitempty"`
	Menus    []menuCommand  `json:"menus,omitempty"`
	Messages []message      `json:"messages,omitempty"`
	Awaited  []string       `json:"awaited,omitempty"`
	Done     map[step]bool  `json:"done"`
}

// presence is how someone stands with the server.
type presence string

const (
	present  presence = "present"
	timedOut presence = "timed out"
	removed  presence = "removed"
	banned   presence = "banned"
)

type person struct {
	standin.User
	About    string         `json:"about"`
	Roles    []snowflake.ID `json:"roles,omitempty"`
	Presence presence       `json:"presence"`
}

type channel struct {
	standin.Channel
	Access map[snowflake.ID]access `json:"access"` // by persona
}

// command is a slash command that can be run, under its whole path.
type command struct {
	Path        string                  `json:"path"`
	Description string                  `json:"description"`
	Options     []standin.CommandOption `json:"options,omitempty"`
}

// view returns what a viewer sees. One that does not exist, as after a reset, gives way to the first.
func (w *world) view(ctx context.Context, who viewer) view {
	if !w.exists(who) {
		who = viewer{w.firstUser, w.firstChannel}
	}
	v := view{
		Viewer: who, Guild: w.guild, Name: w.discord.Guild(w.guild).Name, Roles: slices.Clone(w.discord.Roles(w.guild)),
		DMs: len(w.discord.DMs(who.User)), Commands: w.offered(who), Menus: w.menuCommands(who), Done: w.client.ticked(),
	}
	slices.Reverse(v.Roles)
	v.Messages, v.Awaited = w.transcript(ctx, who)
	for _, p := range slices.Concat(w.personas, []persona{{id: w.discord.Bot()}}) {
		v.People = append(v.People, w.person(p))
	}
	for _, c := range w.discord.Channels(w.guild) {
		shown := channel{c, map[snowflake.ID]access{}}
		for _, p := range w.personas {
			shown.Access[p.id] = w.access(viewer{p.id, c.ID})
		}
		v.Channels = append(v.Channels, shown)
	}
	return v
}

func (w *world) person(p persona) person {
	user, _ := w.discord.User(p.id)
	member, isMember := w.discord.Member(w.guild, p.id)
	shown := person{User: user, About: p.about, Roles: member.Roles, Presence: present}
	switch _, isBanned := w.discord.Banned(w.guild, p.id); {
	case isBanned:
		shown.Presence = banned
	case !isMember:
		shown.Presence = removed
	case time.Now().Before(member.TimeoutUntil):
		shown.Presence = timedOut
	}
	return shown
}

// offered returns the slash commands that a real client would list for a viewer.
func (w *world) offered(who viewer) (commands []command) {
	for _, c := range w.registered(who) {
		if c.Type == slashCommand {
			commands = append(commands, leaves(command{c.Name, c.Description, c.Options})...)
		}
	}
	return commands
}

// Discord's types of application command.
const (
	slashCommand   = 1
	userCommand    = 2
	messageCommand = 3
)

// registered returns the commands of every type that Discord offers to a viewer.
func (w *world) registered(who viewer) []standin.Command {
	all := w.discord.Commands(0)
	if who.Channel != 0 {
		all = append(all, w.discord.Commands(w.guild)...)
	}
	return slices.DeleteFunc(all, func(c standin.Command) bool { return !w.offers(c, who) })
}

func (w *world) offers(c standin.Command, who viewer) bool {
	const dmWithBot = 1 // among Discord's interaction contexts
	if who.Channel == 0 {
		return c.Contexts == nil || slices.Contains(c.Contexts, dmWithBot)
	}
	held, needed := w.discord.Permissions(who.User, who.Channel), c.DefaultMemberPermissions
	return needed == nil || held.Has(standin.Administrator) || *needed != 0 && held.Has(*needed)
}

// leaves returns a command's subcommands, or the command itself if it has none.
func leaves(c command) (all []command) {
	if len(c.Options) == 0 || c.Options[0].Type > standin.GroupOption {
		return []command{c}
	}
	for _, sub := range c.Options {
		all = append(all, leaves(command{c.Path + " " + sub.Name, sub.Description, sub.Options})...)
	}
	return all
}
