package gateway

import (
	"crypto/tls"
	"net/http"
	"net/url"
	"time"
)

// SetHandshakeTimeout replaces the time that a handshake may take.
func (g *Gateway) SetHandshakeTimeout(d time.Duration) { g.handshakeTimeout = d }

// SetTLS replaces the authorities that the gateway's certificate is checked against.
func (g *Gateway) SetTLS(config *tls.Config) { g.network.tls = config }

// SetProxy stands in for HTTPS_PROXY, which Go does not apply to loopback.
func (g *Gateway) SetProxy(proxy *url.URL) { g.network.proxy = http.ProxyURL(proxy) }
