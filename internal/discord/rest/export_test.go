package rest

import (
	"context"
	"net"
	"net/http"
)

// SetDial replaces the network.
func (c *Client) SetDial(dial func(ctx context.Context, network, address string) (net.Conn, error)) {
	transport := c.transport.(*http.Transport)
	transport.DialContext, transport.DialTLSContext, transport.Proxy = dial, dial, nil
}

// Remembered counts the buckets and lanes that the client holds.
func (c *Client) Remembered() int {
	c.limiter.mu.Lock()
	defer c.limiter.mu.Unlock()
	c.limiter.throttle.lanes.mu.Lock()
	defer c.limiter.throttle.lanes.mu.Unlock()
	return len(c.limiter.buckets) + len(c.limiter.throttle.lanes.open)
}
