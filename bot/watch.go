package bot

import (
	"net/http"
	"net/url"
	"strings"
)

// answerWatcher tells a responder when a handler answers through its session, so that
// the interaction is neither deferred nor answered a second time.
type answerWatcher struct {
	next  http.RoundTripper
	reply *responder
}

func (w answerWatcher) RoundTrip(req *http.Request) (*http.Response, error) {
	ownToken := strings.Contains(req.URL.EscapedPath()+"/", "/"+url.PathEscape(w.reply.to.Token)+"/")
	if !ownToken || req.Method == http.MethodGet {
		return w.next.RoundTrip(req)
	}
	w.reply.mu.Lock()
	defer w.reply.mu.Unlock()
	res, err := w.next.RoundTrip(req)
	if err == nil && res.StatusCode < http.StatusMultipleChoices {
		w.reply.stage = answered
	}
	return res, err
}
