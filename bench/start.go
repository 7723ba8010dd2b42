package main

import (
	"context"
	"time"
)

const manyServers = 25_000

// startUp has the two bots take turns at starting, since one start says little.
func startUp(ctx context.Context, dir string, r *report) error {
	const rounds = 5
	var cpu [2][]time.Duration
	for range rounds {
		for i, start := range []func(context.Context, string, int) (*process, error){startRankgate, startPlain} {
			p, err := start(ctx, dir, fewServers)
			if err != nil {
				return err
			}
			used, err := p.settledUsage(ctx)
			if p.stop(); err != nil {
				return err
			}
			cpu[i] = append(cpu[i], used.cpu)
		}
	}
	ours, plain := median(cpu[0]), median(cpu[1])
	r.add(text("Start-up CPU time, %d servers with rules", fewServers),
		text("%s, %.2f times the plain bot's %s", brief(ours), ratio(ours, plain), brief(plain)), "At most 1.5 times", metIf(ratio(ours, plain) <= 1.5))
	return nil
}

// scale starts rankgate on few servers and on many.
func scale(ctx context.Context, dir string, r *report) error {
	var took [2]time.Duration
	var used [2]usage
	for i, servers := range []int{fewServers, manyServers} {
		p, err := startRankgate(ctx, dir, servers)
		if err != nil {
			return err
		}
		took[i] = p.startUp
		used[i], err = p.usage()
		if p.stop(); err != nil {
			return err
		}
	}
	const factor = manyServers / fewServers
	row := func(work, few, many string, growth float64) {
		r.add(text("%s, %d servers", work, manyServers), text("%s, %.1f times the %s for %d", many, growth, few, fewServers),
			text("At most %d times", factor), metIf(growth <= factor))
	}
	row("Start-up time", brief(took[0]), brief(took[1]), ratio(took[1], took[0]))
	row("Start-up CPU time", brief(used[0].cpu), brief(used[1].cpu), ratio(used[1].cpu, used[0].cpu))
	row("Resident memory", used[0].resident.String(), used[1].resident.String(), ratio(used[1].resident, used[0].resident))
	return nil
}
