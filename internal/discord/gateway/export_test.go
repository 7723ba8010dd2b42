package gateway

import (
	"crypto/tls"
	"time"
)

// SetHandshakeTimeout replaces the time that a handshake may take.
func (g *Gateway) SetHandshakeTimeout(d time.Duration) { g.handshakeTimeout = d }

// SetTLS replaces the authorities that the gateway's certificate is checked against.
func (g *Gateway) SetTLS(config *tls.Config) { g.tls = config }
