// Package rest calls Discord's HTTP API. Every call is bounded in time, keeps
// to the rate limits, and is repeated only when that is safe. No error holds
// the bot's token or an interaction's.
package rest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/text/bottoken"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

const (
	userAgent = "DiscordBot (https://github.com/rankgate/rankgate, 1)"
	jsonType  = "application/json"
	maxReason = 512
	idleConns = 256 // enough for every command in flight to keep its own
)

// Client calls Discord as one bot. It is safe for concurrent use.
type Client struct {
	origin    *url.URL
	api       string // what a path such as /users/@me is appended to
	token     string
	transport http.RoundTripper
	closeIdle func()
	limiter   *limiter
	date      atomic.Pointer[string] // the Date header of the latest answer
}

// New returns a client that sends its requests to origin, such as
// https://discord.com or a proxy's address with a path. It contacts nobody yet,
// so the token may be empty for work that never calls Discord.
func New(origin, token string) (*Client, error) {
	u, err := url.Parse(strings.TrimRight(origin, "/"))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" ||
		u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return nil, errors.New("the API address must look like https://discord.com, with no password or query")
	}
	transport := &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		MaxIdleConnsPerHost: idleConns,
		IdleConnTimeout:     90 * time.Second,
		TLSHandshakeTimeout: 10 * time.Second,
		// HTTP/2 puts all requests on one connection, so notice when it dies.
		HTTP2:             &http.HTTP2Config{SendPingTimeout: 15 * time.Second, PingTimeout: 5 * time.Second},
		ForceAttemptHTTP2: true,
	}
	c := &Client{origin: u, api: u.String() + "/api/v" + discordgo.APIVersion, closeIdle: transport.CloseIdleConnections, limiter: newLimiter()}
	return c, c.Adopt(token, transport)
}

// Adopt gives a client that is not in use yet another token and, unless it is nil, transport.
func (c *Client) Adopt(token string, transport http.RoundTripper) error {
	token = bottoken.Trim(token)
	if strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return errors.New("the bot token has characters that no token has: copy it again from the Discord Developer Portal")
	}
	c.token = token
	if transport != nil {
		c.transport = transport
	}
	return nil
}

// Close drops the idle connections. The client remains usable.
func (c *Client) Close() { c.closeIdle() }

// Date returns the time by Discord's clock at its latest answer, rounded down to
// the second. It is zero if that answer did not say.
func (c *Client) Date() (date time.Time) {
	if header := c.date.Load(); header != nil {
		date, _ = http.ParseTime(*header)
	}
	return date
}

// call describes one use of the API.
type call struct {
	method, path string
	body         any // sent as JSON unless nil
	files        []File
	reason       string // for the server's audit log
	repeatable   bool   // doing it twice is the same as doing it once
	callback     bool   // an interaction's first response, which Discord takes once and only for 3 seconds
	into         any    // receives the JSON answer unless nil
}

func (c *Client) get(ctx context.Context, path string, into any) error {
	return c.do(ctx, call{method: http.MethodGet, path: path, repeatable: true, into: into})
}

func (c *Client) do(ctx context.Context, call call) error {
	req := request{
		method:     call.method,
		url:        c.api + call.path,
		route:      parseRoute(call.method, call.path),
		header:     http.Header{"Authorization": {"Bot " + c.token}, "User-Agent": {userAgent}},
		repeatable: call.repeatable,
		urgent:     call.callback,
	}
	if call.reason != "" {
		req.header.Set("X-Audit-Log-Reason", encodeReason(call.reason))
	}
	if call.body != nil {
		body, contentType, err := encodeBody(call.body, call.files)
		if err != nil {
			return c.failure(req.route, err, false)
		}
		req.body = body
		req.header.Set("Content-Type", contentType)
	}

	res, doubt, err := c.send(ctx, req)
	switch {
	case err != nil:
		return c.failure(req.route, err, doubt)
	case doubt && call.method == http.MethodDelete && res.status == http.StatusNotFound:
		return nil // an attempt whose answer was lost has deleted it
	case res.status >= http.StatusMultipleChoices:
		refusal := c.apiError(req.route, res)
		if doubt && call.callback && refusal.Code == discordgo.ErrCodeInteractionHasAlreadyBeenAcknowledged {
			return nil // an attempt whose answer was lost has delivered it
		}
		return c.failure(req.route, refusal, doubt)
	case call.into == nil:
		return nil
	}
	if err := json.Unmarshal(res.body, call.into); err != nil {
		return c.failure(req.route, fmt.Errorf("the answer is not Discord's JSON: %w", err), true)
	}
	return nil
}

// encodeReason fits any text into the audit log's header. A link stays whole or is left out.
func encodeReason(reason string) string {
	reason = phrase.Cut(strings.ToValidUTF8(reason, "\uFFFD"), maxReason)
	return strings.ReplaceAll(url.QueryEscape(reason), "+", "%20")
}
