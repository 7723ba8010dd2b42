package rest

import (
	"context"
	"sync"

	"github.com/rankgate/rankgate/internal/snowflake"
)

type serverKey struct{}

// ForServer marks the calls made with the returned context as one server's work.
// Where calls wait for a limit of the whole bot, servers take turns, however many
// channels and DMs their calls go to. Server 0 marks nothing.
func ForServer(ctx context.Context, guild snowflake.ID) context.Context {
	if guild == 0 {
		return ctx
	}
	return context.WithValue(ctx, serverKey{}, guild)
}

// laneOf names whose turn a request takes: its server's, or else that of the
// server or channel in its path.
func laneOf(ctx context.Context, r route) string {
	if guild, ok := ctx.Value(serverKey{}).(snowflake.ID); ok {
		return guild.String()
	}
	return r.major
}

// lanes lets one request at a time to the front of each lane, in order of arrival.
// The zero value is ready.
type lanes struct {
	mu   sync.Mutex
	open map[string]*lane
}

type lane struct {
	front   chan struct{} // held by the request at the front
	waiting int
}

// enter waits for the front of a lane, and returns the function that leaves it.
func (ls *lanes) enter(ctx context.Context, name string) (leave func(), err error) {
	l := ls.join(name)
	select {
	case l.front <- struct{}{}:
		return func() {
			<-l.front
			ls.quit(name, l)
		}, nil
	case <-ctx.Done():
		ls.quit(name, l)
		return nil, ctx.Err()
	}
}

func (ls *lanes) join(name string) *lane {
	ls.mu.Lock()
	defer ls.mu.Unlock()
	if ls.open == nil {
		ls.open = map[string]*lane{}
	}
	l := ls.open[name]
	if l == nil {
		l = &lane{front: make(chan struct{}, 1)}
		ls.open[name] = l
	}
	l.waiting++
	return l
}

func (ls *lanes) quit(name string, l *lane) {
	ls.mu.Lock()
	defer ls.mu.Unlock()
	if l.waiting--; l.waiting == 0 {
		delete(ls.open, name)
	}
}
