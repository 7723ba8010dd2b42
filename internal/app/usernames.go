package app

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/bwmarrin/discordgo"
	"golang.org/x/sync/errgroup"

	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

const (
	usernameLifetime = 10 * time.Minute
	lookUpsAtOnce    = 5
)

// Usernames asks Discord what users are called, and remembers that for some minutes.
// It is safe for concurrent use.
type Usernames struct {
	discord *rest.Client
	known   *Recent[permissions.ID, string]
}

// NewUsernames returns Usernames that knows none yet.
func NewUsernames(discord *rest.Client, clock permissions.Clock) *Usernames {
	return &Usernames{discord, NewRecent[permissions.ID, string](clock, usernameLifetime)}
}

// Of returns the names of some users, as far as Discord gives
// them within a time. A name is a convenience, so nothing fails for want of one.
func (u *Usernames) Of(ctx context.Context, guild permissions.ID, users []permissions.ID, patience time.Duration) map[permissions.ID]string {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var (
		names   = map[permissions.ID]string{}
		mu      sync.Mutex
		lookUps errgroup.Group
	)
	lookUps.SetLimit(lookUpsAtOnce)
	for _, id := range slices.Compact(slices.Sorted(slices.Values(users))) {
		lookUps.Go(func() error {
			if name := u.name(ctx, guild, id); name != "" {
				mu.Lock()
				defer mu.Unlock()
				names[id] = name
			}
			return nil
		})
	}
	_ = lookUps.Wait() // none fails
	return names
}

// One is Of for a user who is to be named in a record. It is empty for an unknown one.
func (u *Usernames) One(ctx context.Context, guild, user permissions.ID) string {
	return u.Of(ctx, guild, []permissions.ID{user}, time.Second)[user]
}

// name asks the server first, whose rate limit is its own. It does not wait for another
// caller who asks about the same user, since that may be in a slower server.
func (u *Usernames) name(ctx context.Context, guild, id permissions.ID) string {
	if name, known := u.known.Peek(id); known {
		return name
	}
	if id == 0 || ctx.Err() != nil {
		return ""
	}
	member, err := u.discord.Member(ctx, guild, id)
	if rest.HasCode(err, discordgo.ErrCodeUnknownMember) {
		member.User, err = u.discord.User(ctx, id)
	}
	if err == nil || rest.HasCode(err, discordgo.ErrCodeUnknownUser) {
		u.known.Put(id, member.Name)
	}
	return member.Name
}
