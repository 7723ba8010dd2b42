package dbtest

import (
	"context"
	"net"
	"sync"
)

// relay forwards TCP connections, and can hold back their traffic.
type relay struct {
	listener net.Listener
	cancel   context.CancelFunc
	workers  sync.WaitGroup

	mu     sync.Mutex
	thawed *sync.Cond
	frozen bool
	target string // empty while nothing is there
}

func newRelay(target string) (*relay, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	r := &relay{listener: listener, cancel: cancel, target: target}
	r.thawed = sync.NewCond(&r.mu)
	r.workers.Go(func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			r.workers.Go(func() { r.serve(ctx, client) })
		}
	})
	return r, nil
}

func (r *relay) addr() string { return r.listener.Addr().String() }

func (r *relay) point(target string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.target = target
}

func (r *relay) setFrozen(frozen bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.frozen = frozen
	r.thawed.Broadcast()
}

// awaitThaw blocks while the relay is frozen, and returns its target.
func (r *relay) awaitThaw() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	for r.frozen {
		r.thawed.Wait()
	}
	return r.target
}

func (r *relay) serve(ctx context.Context, client net.Conn) {
	defer client.Close()
	server, err := net.Dial("tcp", r.awaitThaw())
	if err != nil {
		return
	}
	defer server.Close()

	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	r.workers.Go(func() { r.forward(server, client); hangUp() })
	r.workers.Go(func() { r.forward(client, server); hangUp() })
	<-ctx.Done()
}

func (r *relay) forward(to, from net.Conn) {
	buf := make([]byte, 32<<10)
	for {
		n, readErr := from.Read(buf)
		r.awaitThaw()
		if _, err := to.Write(buf[:n]); err != nil || readErr != nil {
			return
		}
	}
}

// close ends every connection and waits for the relay's goroutines.
func (r *relay) close() {
	r.listener.Close()
	r.cancel()
	r.setFrozen(false)
	r.workers.Wait()
}
