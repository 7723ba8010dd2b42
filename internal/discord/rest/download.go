package rest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
)

// ErrTooLarge is returned for an attachment above the caller's limit.
var ErrTooLarge = errors.New("the file is too large")

// Download fetches an attachment of at most limit bytes. The address must be
// on Discord's CDN or the client's origin. No token is sent and no redirect is
// followed.
func (c *Client) Download(ctx context.Context, address string, limit int64) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil || !isCDN(req.URL) && (req.URL.Scheme != c.origin.Scheme || req.URL.Host != c.origin.Host) {
		return nil, invalid("the address is not that of a Discord attachment")
	}
	req.Header.Set("User-Agent", userAgent)

	data, err := c.download(req, limit)
	if err != nil {
		return nil, c.failure(route{name: "downloading the attachment"}, err, false)
	}
	return data, nil
}

func (c *Client) download(req *http.Request, limit int64) ([]byte, error) {
	res, err := c.transport.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	defer res.Body.Close()
	if res.StatusCode != http.StatusOK {
		return nil, &Error{Status: res.StatusCode, Message: http.StatusText(res.StatusCode)}
	}
	data, err := io.ReadAll(http.MaxBytesReader(nil, res.Body, limit))
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, fmt.Errorf("%w: the limit is %d bytes", ErrTooLarge, limit)
	}
	return data, err
}

func isCDN(u *url.URL) bool {
	return u.Scheme == "https" && (u.Host == "cdn.discordapp.com" || u.Host == "media.discordapp.net")
}
