package main

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

const (
	rolesEach    = 50
	channelsEach = 50
	inFlight     = 64
)

// world is a Discord stand-in full of servers.
type world struct {
	*standin.Server
	servers []server
}

type server struct {
	id, member      snowflake.ID // the member is an ordinary one, with 5 roles
	roles, channels []snowflake.ID
}

func newWorld(servers int) (*world, error) {
	// Every shard may identify at once, so that no time goes to waiting for Discord.
	discord, err := standin.Start(standin.Options{Unlimited: true, NoHistory: true, MaxConcurrency: 16, Timeout: 2 * time.Minute})
	if err != nil {
		return nil, err
	}
	w := &world{Server: discord}
	for i := range servers {
		w.addServer(fmt.Sprint("Server ", i))
	}
	return w, nil
}

// addServer makes every tenth channel a category, and gives each two overwrites.
// Roles and channels lie at fixed distances from the server's ID, which seed relies on.
func (w *world) addServer(name string) {
	s := server{id: w.AddGuild(standin.Guild{Name: name}).ID}
	for i := range rolesEach {
		role := standin.Role{ID: s.id + snowflake.ID(100+i), Name: fmt.Sprint("Role number ", i)}
		s.roles = append(s.roles, w.AddRole(s.id, role))
	}
	for i := range channelsEach {
		channel := standin.Channel{
			ID: s.id + snowflake.ID(200+i), Name: fmt.Sprint("channel-", i),
			Overwrites: []standin.Overwrite{{ID: s.id, Deny: standin.AttachFiles}, {ID: s.roles[i%rolesEach], Allow: standin.AttachFiles}},
		}
		if i%10 == 0 {
			channel.Type = standin.Category
		} else {
			channel.Parent = s.channels[i-i%10]
		}
		s.channels = append(s.channels, w.AddChannel(s.id, channel))
	}
	s.member = w.Join(s.id, "member", s.roles[:5]...)
	w.servers = append(w.servers, s)
}

// settings is the environment that points rankgate at the world.
func (w *world) settings() []string {
	return []string{"DISCORD_TOKEN=" + w.Token(), "RANKGATE_DISCORD_API_URL=" + w.URL(), "RANKGATE_LOG_LEVEL=warn"}
}

// ping runs /ping count times, going round the servers, and returns how long
// that took. Any other answer than the command's own is an error.
func (w *world) ping(ctx context.Context, count int) (time.Duration, error) {
	var sent atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	start := time.Now()
	for range inFlight {
		group.Go(func() error {
			for n := int(sent.Add(1)); n <= count; n = int(sent.Add(1)) {
				s := &w.servers[n%len(w.servers)]
				reply, err := w.As(s.member, s.channels[1]).Run(ctx, "ping", nil)
				if err != nil {
					return err
				}
				if !strings.HasPrefix(reply.Content, "Pong!") {
					return fmt.Errorf("/ping was answered with: %s", reply)
				}
			}
			return nil
		})
	}
	err := group.Wait()
	return time.Since(start), err
}
