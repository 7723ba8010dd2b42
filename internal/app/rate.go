package app

import (
	"context"
	"errors"
	"time"

	"golang.org/x/time/rate"

	"github.com/rankgate/rankgate/permissions"
)

// ErrTooFast is the error for a request that is past its Rate.
var ErrTooFast = errors.New("too many requests")

// Rate bounds how often each of many callers does something. It is safe for concurrent use.
type Rate[K comparable] struct {
	perSecond, burst int
	callers          *Recent[K, *rate.Limiter]
}

// NewRate returns a Rate that allows a burst, and then so many a second.
func NewRate[K comparable](clock permissions.Clock, perSecond, burst int) Rate[K] {
	return Rate[K]{perSecond, burst, NewRecent[K, *rate.Limiter](clock, 10*time.Minute)}
}

// Take counts one of a caller's requests, or returns ErrTooFast.
func (r Rate[K]) Take(ctx context.Context, caller K) error {
	limiter, err := r.callers.Get(ctx, caller, func() (*rate.Limiter, error) {
		return rate.NewLimiter(rate.Limit(r.perSecond), r.burst), nil
	})
	if err == nil && !limiter.AllowN(r.callers.clock.Now(), 1) {
		return ErrTooFast
	}
	return err
}
