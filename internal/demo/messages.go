package demo

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// message is a message as the page draws it.
type message struct {
	ID         snowflake.ID        `json:"id"`
	Author     snowflake.ID        `json:"author"`
	Time       time.Time           `json:"time"`
	Content    string              `json:"content"`
	Embeds     []standin.Embed     `json:"embeds,omitempty"`
	Components []standin.Component `json:"components,omitempty"`
	Files      []file              `json:"files,omitempty"`
	Ephemeral  bool                `json:"ephemeral"`

	// The command that it answers, if any, and who ran that.
	Command string       `json:"command,omitempty"`
	Caller  snowflake.ID `json:"caller,omitempty"`

	source standin.Message
}

type file struct {
	ID   snowflake.ID `json:"id"`
	Name string       `json:"name"`
	Size int          `json:"size"`
}

func newMessage(m standin.Message) message {
	shown := message{
		ID: m.ID, Author: m.Author, Time: m.ID.Time(), Content: m.Content,
		Embeds: m.Embeds, Components: m.Components, Ephemeral: m.Ephemeral(), source: m,
	}
	for _, f := range m.Files {
		shown.Files = append(shown.Files, file{f.ID, f.Name, len(f.Data)})
	}
	return shown
}

// transcript returns all that a viewer sees, oldest first, and the commands of
// theirs that the bot has deferred and not yet answered.
func (w *world) transcript(ctx context.Context, who viewer) (messages []message, awaited []string) {
	if w.access(who) == noAccess {
		return nil, nil
	}
	seen := map[snowflake.ID]message{}
	for _, m := range w.history(who) {
		if m.Flags&standin.FlagLoading == 0 {
			seen[m.ID] = newMessage(m)
		}
	}
	for _, e := range w.client.all() {
		if e.Channel != who.Channel {
			continue
		}
		now, err := e.reply.Until(ctx, atOnce)
		if err != nil {
			continue
		}
		if now.ID == 0 && e.command != "" && e.viewer == who {
			awaited = append(awaited, e.command)
		}
		for _, sent := range append(now.FollowUps, now.Message) {
			if m, exists := w.discord.Message(sent.ID); exists && m.Ephemeral() && e.viewer == who && seen[m.ID].ID == 0 {
				seen[m.ID] = newMessage(m)
			}
		}
		if m, visible := seen[now.ID]; visible && e.command != "" {
			m.Command, m.Caller = e.command, e.User
			seen[m.ID] = m
		}
	}
	return slices.SortedFunc(maps.Values(seen), func(a, b message) int { return cmp.Compare(a.ID, b.ID) }), awaited
}

// atOnce accepts a reply as it is now.
func atOnce(*standin.Reply) bool { return true }

// find returns a message only if the viewer sees it.
func (w *world) find(ctx context.Context, who viewer, id snowflake.ID) (standin.Message, error) {
	if err := w.admit(who, canRead); err != nil {
		return standin.Message{}, err
	}
	messages, _ := w.transcript(ctx, who)
	if i := slices.IndexFunc(messages, func(m message) bool { return m.ID == id }); i >= 0 {
		return messages[i].source, nil
	}
	return standin.Message{}, errors.New("that message is gone, or is not yours to see")
}
