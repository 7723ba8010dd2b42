package wiring

import (
	"context"

	"github.com/rankgate/rankgate/internal/monitoring"
)

// Service starts something that listens while the bot runs.
type Service func(ctx context.Context) (stop func(), err error)

// AddService has a front end start and stop with the bot.
func (p *Parts) AddService(s Service) { p.services = append(p.services, s) }

func (p *Parts) startServices(ctx context.Context) (stop func(), err error) {
	health := func(ctx context.Context) (func(), error) {
		return monitoring.Serve(ctx, p.settings.HTTP.Listen, p.Health, p.Metrics, p.Logger)
	}
	var stops []func()
	stop = func() {
		for _, stop := range stops {
			stop()
		}
	}
	for _, start := range append([]Service{health}, p.services...) {
		stopOne, err := start(ctx)
		if err != nil {
			stop()
			return nil, err
		}
		stops = append(stops, stopOne)
	}
	return stop, nil
}
