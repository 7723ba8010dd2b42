// Package demo lets people try rankgate in a browser. It runs the real bot
// against the Discord stand-in, and serves a chat page that acts as the members
// of a sample server.
//
// The page holds no state that matters: it draws the view that the server
// streams to it, and posts what the visitor does.
package demo

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// UsualAddress is where the demo listens unless that port is taken.
const UsualAddress = "127.0.0.1:7265"

// Demo is a running bot, and the page on which to try it.
type Demo struct {
	log       *slog.Logger
	listener  net.Listener
	addSample func(*standin.Server) sample

	replacing sync.Mutex
	world     atomic.Pointer[world]
	closed    bool // guarded by replacing
}

// Listen claims a loopback address, and refuses any other. An empty address
// means UsualAddress, or failing that a free port. Call Serve next.
func Listen(address string, log *slog.Logger) (*Demo, error) {
	listener, err := listen(address)
	if err != nil {
		return nil, err
	}
	return &Demo{log: log, listener: listener, addSample: addSample}, nil
}

func listen(address string) (net.Listener, error) {
	if address == "" {
		if listener, err := listen(UsualAddress); err == nil {
			return listener, nil
		}
		return listen("127.0.0.1:0")
	}
	at, err := netip.ParseAddrPort(strings.Replace(address, "localhost:", "127.0.0.1:", 1))
	if err != nil || !at.Addr().IsLoopback() {
		return nil, fmt.Errorf("cannot listen on %q: the demo has no login, so it takes only a loopback address and a port, such as %s", address, UsualAddress)
	}
	listener, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(at))
	if err != nil {
		return nil, fmt.Errorf("%w; choose another port, or leave --listen out", err)
	}
	return listener, nil
}

// URL returns the address of the page.
func (d *Demo) URL() string { return "http://" + d.listener.Addr().String() }

// Serve starts the bot, calls ready, and serves the page until ctx ends. It
// leaves nothing behind.
func (d *Demo) Serve(ctx context.Context, ready func()) error {
	defer d.listener.Close()
	if err := d.reset(ctx); err != nil {
		return err
	}
	server := &http.Server{Handler: d.routes(), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	ready()
	err := server.Serve(d.listener)
	if errors.Is(err, http.ErrServerClosed) {
		err = nil
	}
	d.replacing.Lock()
	defer d.replacing.Unlock()
	d.closed = true
	return errors.Join(err, d.world.Load().close())
}

// reset puts a fresh world in place of the current one, if there is one.
func (d *Demo) reset(ctx context.Context) error {
	d.replacing.Lock()
	defer d.replacing.Unlock()
	if d.closed {
		return http.ErrServerClosed
	}
	fresh, err := newWorld(ctx, d.log, d.addSample)
	if err != nil {
		return fmt.Errorf("start the demo's bot: %w", err)
	}
	if old := d.world.Swap(fresh); old != nil {
		return old.close()
	}
	return nil
}
