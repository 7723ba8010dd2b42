package bottest

import (
	"context"
	"fmt"
	"strings"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

type (
	// Args holds a command's options by name.
	Args = standin.Args
	// Fields holds a form's inputs by label or ID.
	Fields = standin.Fields
)

// User is somebody typing in one channel, which at first is #general.
type User struct {
	ID    permissions.ID
	Actor standin.Actor
	w     *World
}

// As returns the member with an ID.
func (w *World) As(id permissions.ID) User { return User{id, w.Discord.As(id, w.General), w} }

// Owner returns the server's owner.
func (w *World) Owner() User { return w.As(w.Discord.Guild(w.Guild).Owner) }

// BotOwner returns the bot's owner, in a DM.
func (w *World) BotOwner() User { return User{ID: w.Discord.Owner(), w: w}.InDM() }

// Join adds a member.
func (w *World) Join(name string, roles ...permissions.ID) User {
	return w.As(w.Discord.Join(w.Guild, name, roles...))
}

// Ranked adds a member who has a rank through a new role of their own.
func (w *World) Ranked(name string, rank permissions.Rank) User {
	w.T.Helper()
	role := w.Role(fmt.Sprintf("%s's role", name), 0)
	w.Put(permissions.Assignment{Subject: permissions.RoleSubject(role), Rank: rank})
	return w.Join(name, role)
}

// In moves the user to a channel or thread.
func (u User) In(channel permissions.ID) User { return User{u.ID, u.w.Discord.As(u.ID, channel), u.w} }

// InDM moves the user to their DM with the bot.
func (u User) InDM() User { return User{u.ID, u.w.Discord.InDM(u.ID), u.w} }

// Unchecked lets the user send what Discord's client would not.
func (u User) Unchecked() User { return User{u.ID, u.Actor.Unchecked(), u.w} }

// Acting returns the user in #general, as a use case takes them.
func (u User) Acting() app.Actor {
	u.w.T.Helper()
	guild, parts := u.w.Guild, u.w.Parts
	member, _ := u.w.Discord.Member(guild, u.ID)
	caller := parts.Gate.Caller(guild, u.ID, member.Roles)
	actor, err := parts.Gate.Actor(context.Background(), guild, caller, permissions.Place{Channel: u.w.General})
	u.w.must(err)
	actor.Name = member.Name
	return actor
}

// Run runs a slash command.
func (u User) Run(command string, args Args) Reply {
	u.w.T.Helper()
	return u.w.Reply(u.Actor.Run(context.Background(), command, args))
}

// OnUser picks a context menu on a user.
func (u User) OnUser(menu string, user permissions.ID) Reply {
	u.w.T.Helper()
	return u.w.Reply(u.Actor.RunOnUser(context.Background(), menu, user))
}

// OnMessage picks a context menu on a message in the user's channel.
func (u User) OnMessage(menu string, message permissions.ID) Reply {
	u.w.T.Helper()
	return u.w.Reply(u.Actor.RunOnMessage(context.Background(), menu, message))
}

// Complete returns the names that the bot suggests for an option.
func (u User) Complete(command, option string, args Args) (names []string) {
	u.w.T.Helper()
	for _, choice := range u.w.Reply(u.Actor.Autocomplete(context.Background(), command, option, args)).Choices {
		names = append(names, choice.Name)
	}
	return names
}

// Reply is what a user sees.
type Reply struct {
	*standin.Reply
	w *World
}

// Reply wraps the result of a call to the stand-in.
func (w *World) Reply(reply *standin.Reply, err error) Reply {
	w.T.Helper()
	w.must(err)
	return Reply{reply, w}
}

// As puts the reply before another user.
func (r Reply) As(u User) Reply { return Reply{r.Reply.As(u.ID), r.w} }

// Click presses a button.
func (r Reply) Click(label string) Reply {
	r.w.T.Helper()
	return r.w.Reply(r.Reply.Click(context.Background(), label))
}

// Select chooses options of a menu, by label or value.
func (r Reply) Select(placeholder string, values ...string) Reply {
	r.w.T.Helper()
	return r.w.Reply(r.Reply.Select(context.Background(), placeholder, values...))
}

// Pick chooses in one of Discord's own pickers.
func (r Reply) Pick(placeholder string, ids ...permissions.ID) Reply {
	r.w.T.Helper()
	return r.w.Reply(r.SelectIDs(context.Background(), placeholder, ids...))
}

// Submit fills in the form.
func (r Reply) Submit(fields Fields) Reply {
	r.w.T.Helper()
	return r.w.Reply(r.Reply.Submit(context.Background(), fields))
}

// Until waits for the reply to be edited so that it contains part.
func (r Reply) Until(part string) Reply {
	r.w.T.Helper()
	return r.w.Reply(r.UntilText(context.Background(), part))
}

// Says checks that the reply contains each part.
func (r Reply) Says(parts ...string) Reply {
	r.w.T.Helper()
	return r.contains(true, parts)
}

// Lacks checks that the reply contains none of the parts.
func (r Reply) Lacks(parts ...string) Reply {
	r.w.T.Helper()
	return r.contains(false, parts)
}

func (r Reply) contains(want bool, parts []string) Reply {
	r.w.T.Helper()
	for _, part := range parts {
		if strings.Contains(r.Text(), part) != want {
			r.w.T.Fatalf("contains %q: %t, want %t, in:\n%s", part, !want, want, r)
		}
	}
	return r
}

// Denied checks that the reply is a refusal with a code.
func (r Reply) Denied(code permissions.Code) Reply {
	r.w.T.Helper()
	if r.Footer() != "denied: "+string(code) {
		r.w.T.Fatalf("want the refusal %q, got:\n%s", code, r)
	}
	return r
}

// Worked checks that the reply is neither a refusal nor an error.
func (r Reply) Worked() Reply {
	r.w.T.Helper()
	return r.Lacks("denied: ", "That did not work", "Something went wrong")
}
