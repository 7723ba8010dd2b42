package main

import (
	"context"
	"errors"
	"time"
)

const (
	fewServers = 2_500
	batchSize  = 5_000
	batches    = 22 // memory is judged half-way, after 55,000 commands, and at the end
	flatGrowth = 1.1
)

// trial is a bot under load.
type trial struct {
	*process
	times, cpu []time.Duration // of each batch
	resident   []size          // after each batch
}

func (t *trial) batch(ctx context.Context) error {
	before, err := t.usage()
	if err != nil {
		return err
	}
	took, err := t.world.ping(ctx, batchSize)
	if err != nil {
		return err
	}
	after, err := t.usage()
	t.times, t.cpu, t.resident = append(t.times, took), append(t.cpu, after.cpu-before.cpu), append(t.resident, after.resident)
	return err
}

func (t *trial) perSecond() float64     { return batchSize / median(t.times).Seconds() }
func (t *trial) cpuEach() time.Duration { return median(t.cpu) / batchSize }

// ping has the two bots take turns at batches of commands, so that whatever
// else the machine does slows both alike.
func ping(ctx context.Context, dir string, r *report) (err error) {
	var ours, plain trial
	if ours.process, err = startRankgate(ctx, dir, fewServers); err != nil {
		return err
	}
	defer ours.stop()
	if plain.process, err = startPlain(ctx, dir, fewServers); err != nil {
		return err
	}
	defer plain.stop()
	started, oursErr := ours.settledUsage(ctx)
	_, plainErr := plain.settledUsage(ctx)
	if err := errors.Join(oursErr, plainErr); err != nil {
		return err
	}
	for range batches {
		for _, t := range []*trial{&ours, &plain} {
			if err := t.batch(ctx); err != nil {
				return err
			}
		}
	}

	const half, end = batches/2 - 1, batches - 1
	speed, memory := ours.perSecond()/plain.perSecond(), ratio(ours.resident[half], plain.resident[half])
	growth := ratio(ours.resident[end], ours.resident[half])
	r.add(text("`/ping`, %d servers, %d in flight", fewServers, inFlight),
		text("%.0f a second, %.2f of the plain bot's %.0f", ours.perSecond(), speed, plain.perSecond()),
		"At least 1.0", metIf(speed >= 1))
	r.add("The bot's CPU time for one `/ping`",
		text("%s; the plain bot's is %s", brief(ours.cpuEach()), brief(plain.cpuEach())), "No more", metIf(ours.cpuEach() <= plain.cpuEach()))
	r.add(text("Resident memory after %d commands", batches/2*batchSize),
		text("%s, %.2f of the plain bot's %s", ours.resident[half], memory, plain.resident[half]),
		"At most 0.33", metIf(memory <= 0.33))
	r.add(text("Resident memory after %d commands", batches*batchSize),
		text("%s, %.2f times the above; the plain bot's is %s", ours.resident[end], growth, plain.resident[end]),
		text("Flat: at most %.1f times", flatGrowth), metIf(growth <= flatGrowth))
	peak := ratio(started.peak, ours.resident[half])
	r.add("Peak resident memory during start-up",
		text("%s, %.2f times that after %d commands", started.peak, peak, batches/2*batchSize),
		text("At most %.1f times", flatGrowth), metIf(peak <= flatGrowth))
	return nil
}
