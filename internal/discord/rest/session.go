package rest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Session returns a discordgo session for API calls that the client lacks. It
// shares the client's origin, connections, rate limits and time limits, and
// repeats only GET requests. It must not be opened.
//
// Each call makes a new session, which is cheap. Use one per job and drop it:
// a discordgo session keeps a bucket for every token it has seen, and makes
// requests that share a bucket wait for each other.
func (c *Client) Session() *discordgo.Session { return c.SessionFor(0) }

// SessionFor is Session for one server's work; see ForServer.
func (c *Client) SessionFor(guild snowflake.ID) *discordgo.Session {
	s, _ := discordgo.New("Bot " + c.token) // its error is always nil
	s.Client = &http.Client{Transport: sessionTransport{c, guild}}
	s.UserAgent = userAgent
	s.MaxRestRetries = 0
	s.ShouldRetryOnRateLimit = false
	s.StateEnabled = false
	// The only other way to quiet discordgo is a global, which would also
	// affect other bots in the process.
	s.LogLevel = discordgo.LogError - 1
	return s
}

// sessionTransport passes discordgo's requests through the client.
type sessionTransport struct {
	client *Client
	guild  snowflake.ID
}

func (t sessionTransport) RoundTrip(in *http.Request) (*http.Response, error) {
	req, err := t.translate(in)
	if err != nil {
		return nil, err
	}
	res, _, err := t.client.send(ForServer(in.Context(), t.guild), req)
	if err == nil && res.status == http.StatusTooManyRequests {
		err = t.client.apiError(req.route, res)
	}
	if err != nil {
		err = t.client.failure(req.route, err, true)
		if req.route.token == "" {
			return nil, err
		}
		// net/http would add the URL, and so the token, to an error.
		res.status = http.StatusServiceUnavailable
		res.body, _ = json.Marshal(discordgo.APIErrorMessage{Message: err.Error()})
	}
	if res.status >= http.StatusMultipleChoices {
		res.body = []byte(t.client.redact(req.route, string(res.body)))
	}
	// Without the rate limit headers, discordgo's own limiter never sleeps.
	return &http.Response{
		Status:     fmt.Sprintf("%d %s", res.status, http.StatusText(res.status)),
		StatusCode: res.status,
		Header:     http.Header{"Content-Type": {res.header.Get("Content-Type")}},
		Body:       io.NopCloser(bytes.NewReader(res.body)),
		Request:    in,
	}, nil
}

// translate points an API request at the origin, and takes the token off a
// request for an image.
func (t sessionTransport) translate(in *http.Request) (request, error) {
	req := request{method: in.Method, header: in.Header.Clone(), repeatable: in.Method == http.MethodGet}
	if in.Body != nil {
		defer in.Body.Close()
		var err error
		if req.body, err = io.ReadAll(in.Body); err != nil {
			return req, err
		}
	}
	req.url = in.URL.String()
	if path, ok := strings.CutPrefix(req.url, discordgo.EndpointAPI); ok {
		req.url, req.route = t.client.api+"/"+path, parseRoute(in.Method, path)
		return req, nil
	}
	if !isCDN(in.URL) {
		return req, fmt.Errorf("%s is neither Discord's API nor its CDN", in.URL.Host)
	}
	req.header.Del("Authorization")
	req.route = route{name: in.Method + " " + in.URL.Host}
	return req, nil
}
