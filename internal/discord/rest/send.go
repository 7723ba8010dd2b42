package rest

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"time"
)

const (
	maxFailures    = 3 // server errors and time-outs for one call
	maxRateLimited = 5 // Discord bans an address that collects too many 429s
	maxAnswerBytes = 32 << 20

	attemptTimeout = 10 * time.Second       // for one request and its answer
	callTimeout    = 30 * time.Second       // for all attempts and the waits between them
	firstRetry     = 250 * time.Millisecond // it doubles
	slowUpload     = 128 << 10              // bytes a second; a large body gets that much longer

	urgentRetry  = 50 * time.Millisecond // it doubles
	urgentWindow = 3 * time.Second       // after which an urgent request is not worth repeating
)

type request struct {
	method, url string
	route       route
	header      http.Header
	body        []byte
	repeatable  bool
	urgent      bool // repeated sooner, and only within urgentWindow
}

type response struct {
	status int
	header http.Header
	body   []byte
}

// send makes a request until it has an answer worth returning. doubt is true
// if Discord may have acted on an attempt without saying so.
func (c *Client) send(ctx context.Context, req request) (res response, doubt bool, err error) {
	deadline := time.Now().Add(callTimeout)
	if d, ok := ctx.Deadline(); ok && d.Before(deadline) {
		deadline = d
	}
	retry, lastStart := firstRetry, deadline
	if req.urgent {
		retry, lastStart = urgentRetry, time.Now().Add(min(urgentWindow, time.Until(deadline)))
	}
	for failures, limited := 0, 0; ; {
		if err := c.limiter.admit(ctx, req.route, deadline); err != nil {
			return response{}, doubt, err
		}
		res, err = c.attempt(ctx, req, deadline)
		wait := c.limiter.learn(req.route, res)

		switch {
		case res.status == http.StatusTooManyRequests:
			if limited++; limited == maxRateLimited {
				return res, doubt, nil
			}
		case err != nil || res.status >= http.StatusInternalServerError:
			sent := !neverSent(err)
			doubt = doubt || sent
			wait = retry << failures
			if failures++; failures == maxFailures || sent && !req.repeatable {
				return res, doubt, err
			}
		default:
			return res, doubt, nil
		}

		if time.Until(lastStart) < wait {
			return res, doubt, err
		}
		if err := sleep(ctx, wait); err != nil {
			return response{}, doubt, err
		}
	}
}

// attempt makes one request and reads the whole answer. It goes straight to
// the transport, which follows no redirect and quotes no URL in its errors.
func (c *Client) attempt(ctx context.Context, req request, deadline time.Time) (response, error) {
	upload := time.Duration(len(req.body)/slowUpload) * time.Second
	ctx, cancel := context.WithTimeout(ctx, min(attemptTimeout+upload, time.Until(deadline)))
	defer cancel()
	out, err := http.NewRequestWithContext(ctx, req.method, req.url, bytes.NewReader(req.body))
	if err != nil {
		return response{}, errBadPath
	}
	out.Header = req.header
	in, err := c.transport.RoundTrip(out)
	if err != nil {
		return response{}, err
	}
	defer in.Body.Close()
	c.date.Store(new(in.Header.Get("Date")))

	res := response{status: in.StatusCode, header: in.Header}
	if in.ContentLength != 0 {
		if res.body, err = io.ReadAll(io.LimitReader(in.Body, maxAnswerBytes)); err != nil {
			return response{}, err
		}
	}
	return res, nil
}

// errBadPath replaces an error that would quote the URL.
var errBadPath = errors.New("the request's path is not valid in a URL")

// neverSent reports whether err arose before there was a connection to send on.
func neverSent(err error) bool {
	if op, ok := errors.AsType[*net.OpError](err); ok {
		return op.Op == "dial" || op.Op == "proxyconnect"
	}
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	return untrusted || errors.Is(err, errBadPath)
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
