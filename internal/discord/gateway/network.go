package gateway

import (
	"bufio"
	"cmp"
	"context"
	"crypto/tls"
	"encoding/base64"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strings"
)

// network is how the gateway is reached.
type network struct {
	tls   *tls.Config // nil trusts the system's authorities
	proxy func(*http.Request) (*url.URL, error)
}

// proxyFor returns the proxy on the way to a WebSocket address, or nil.
func (n network) proxyFor(target *url.URL) (*url.URL, error) {
	proxy, err := n.proxy(&http.Request{URL: &url.URL{Scheme: httpScheme(target), Host: target.Host}})
	if err == nil && proxy != nil && proxy.Scheme != "http" && proxy.Scheme != "https" {
		return nil, fmt.Errorf("%w, or add %s to NO_PROXY", errProxyKind, target.Hostname())
	}
	return proxy, err
}

func httpScheme(u *url.URL) string { return strings.Replace(u.Scheme, "ws", "http", 1) }

// dial connects to a host and port, through a proxy if there is one. TLS, if
// secure, runs from end to end, so a proxy never sees the token.
func (n network) dial(ctx context.Context, address string, secure bool) (net.Conn, error) {
	target := &url.URL{Scheme: "http", Host: address}
	if secure {
		target.Scheme = "https"
	}
	proxy, err := n.proxyFor(target)
	if err != nil {
		return nil, err
	}
	first := cmp.Or(proxy, target)
	raw, err := new(net.Dialer).DialContext(ctx, "tcp", net.JoinHostPort(first.Hostname(), cmp.Or(first.Port(), first.Scheme)))
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { _ = raw.Close() })()

	conn, err := n.greet(raw, first)
	if err == nil && proxy != nil {
		if err = tunnel(conn, proxy, address); err == nil {
			conn, err = n.greet(conn, target)
		}
	}
	if err != nil {
		_ = raw.Close()
		return nil, err
	}
	return conn, nil
}

// greet starts TLS with a peer whose address asks for it.
func (n network) greet(conn net.Conn, peer *url.URL) (net.Conn, error) {
	if peer.Scheme != "https" {
		return conn, nil
	}
	config := cmp.Or(n.tls.Clone(), &tls.Config{})
	config.ServerName = peer.Hostname()
	secured := tls.Client(conn, config)
	return secured, secured.Handshake() //nolint:noctx // dial closes the connection when its context ends
}

// tunnel asks the proxy at the other end of conn to connect it to address.
func tunnel(conn net.Conn, proxy *url.URL, address string) error {
	req := &http.Request{Method: http.MethodConnect, URL: &url.URL{Opaque: address}, Host: address, Header: http.Header{}}
	if user := proxy.User; user != nil {
		password, _ := user.Password()
		req.Header.Set("Proxy-Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(user.Username()+":"+password)))
	}
	if err := req.Write(conn); err != nil {
		return err
	}
	// The buffer swallows nothing, since the gateway does not speak first.
	res, err := http.ReadResponse(bufio.NewReader(conn), req) //nolint:bodyclose // the body is the tunnel
	if err != nil {
		return fmt.Errorf("the proxy at %s: %w", proxy.Host, err)
	}
	if res.StatusCode != http.StatusOK {
		return fmt.Errorf("the proxy at %s answered %d for %s: check HTTPS_PROXY", proxy.Host, res.StatusCode, address)
	}
	return nil
}
