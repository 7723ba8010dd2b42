package demo

import (
	"errors"
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// viewer is who the visitor is, and where.
type viewer struct {
	User    snowflake.ID `json:"user"`
	Channel snowflake.ID `json:"channel"` // zero for their DM with the bot
}

// access is how much someone can do in a channel.
type access string

const (
	noAccess access = "none"
	canRead  access = "read"
	canWrite access = "write"
)

func (w *world) persona(id snowflake.ID) (persona, bool) {
	if i := slices.IndexFunc(w.personas, func(p persona) bool { return p.id == id }); i >= 0 {
		return w.personas[i], true
	}
	return persona{}, false
}

// exists reports whether a viewer names a persona, and a place that holds messages.
func (w *world) exists(who viewer) bool {
	_, known := w.persona(who.User)
	channel := w.discord.Channel(who.Channel)
	return known && (who.Channel == 0 || channel.Guild == w.guild && channel.Type != standin.Category)
}

func (w *world) access(who viewer) access {
	if who.Channel == 0 {
		return canWrite
	}
	channel, held := w.discord.Channel(who.Channel), w.discord.Permissions(who.User, who.Channel)
	needed := standin.SendMessages
	if channel.Type == standin.PublicThread {
		needed = standin.SendMessagesInThreads
	}
	if channel.Locked {
		needed |= standin.ManageThreads
	}
	switch {
	case !held.Has(standin.ViewChannel):
		return noAccess
	case !held.Has(needed):
		return canRead
	}
	return canWrite
}

// admit makes the checks of a chat client, which the stand-in leaves out. Every
// viewer from the browser passes it before it is acted on.
func (w *world) admit(who viewer, needed access) error {
	if !w.exists(who) {
		return errors.New("there is no such member or channel; reload the page")
	}
	switch has := w.access(who); {
	case has == noAccess:
		return errors.New("you cannot see this channel")
	case has == canRead && needed == canWrite:
		return errors.New("you cannot write in this channel")
	}
	return nil
}

func (w *world) actor(who viewer) standin.Actor { return w.discord.As(who.User, who.Channel) }

// history returns what everybody in a viewer's place sees.
func (w *world) history(who viewer) []standin.Message {
	if who.Channel == 0 {
		return w.discord.DMs(who.User)
	}
	return w.discord.Messages(who.Channel)
}
