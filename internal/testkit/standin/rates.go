package standin

import (
	"math"
	"net/http"
	"strconv"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

const (
	dailyIdentifies = 1000
	guildsPerShard  = 2500
	maxRefusals     = 10_000
	refusalPeriod   = 10 * time.Minute
)

// rates holds the counts behind Discord's rate rules.
type rates struct {
	requests   window
	refusals   window // answers of 401, 403 and 429
	identifies window
	identifyAt map[int]time.Time       // the latest, by concurrency bucket
	creations  map[snowflake.ID]window // of commands, by guild
	tokenReset bool
}

// window counts events in a period that starts with the first of them.
type window struct {
	end   time.Time
	count int
}

// add counts n events and returns the period's total.
func (w *window) add(now time.Time, period time.Duration, n int) int {
	if !now.Before(w.end) {
		*w = window{end: now.Add(period)}
	}
	w.count += n
	return w.count
}

// throttle returns the 429 that a request has earned, if any.
func (s *Server) throttle(c *call) (response, bool) {
	now, r := time.Now(), &s.rates
	switch {
	case s.opts.Unlimited:
	case r.refusals.add(now, refusalPeriod, 0) >= maxRefusals:
		return tooManyRequests(r.refusals.end.Sub(now), true, true), true
	case s.opts.RequestsPerSecond == 0 || c.PathValue("token") != "":
	case r.requests.add(now, time.Second, 1) > s.opts.RequestsPerSecond:
		return tooManyRequests(r.requests.end.Sub(now), true, false), true
	}
	return response{}, false
}

func tooManyRequests(wait time.Duration, global, headerOnly bool) response {
	res := response{status: http.StatusTooManyRequests, header: http.Header{}}
	res.header.Set("Retry-After", strconv.Itoa(int(math.Ceil(wait.Seconds()))))
	if headerOnly {
		return res
	}
	if global {
		res.header.Set("X-RateLimit-Global", "true")
		res.header.Set("X-RateLimit-Scope", "global")
	} else {
		res.header.Set("X-RateLimit-Scope", "user")
		res.header.Set("X-RateLimit-Remaining", "0")
		res.header.Set("X-RateLimit-Reset-After", strconv.FormatFloat(wait.Seconds(), 'f', 3, 64))
	}
	res.body = encode(object{"message": "You are being rate limited.", "retry_after": wait.Seconds(), "global": global})
	return res
}
