package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/tools/benchmark/parse"
)

// The rows that have no peer come from the benchmarks beside the code.

func overrides(ctx context.Context, _ string, r *report) error {
	times, err := benchmark(ctx, "permissions", "WarmCheck", 9, "150ms")
	if err != nil {
		return err
	}
	base := times["no overrides"]
	for _, row := range [][2]string{
		{"an appointment", "Warm check for a channel's helper, with no allocation"},
		{"500 overrides", "Warm check, 500 scoped overrides"},
		{"5000 overrides", "Warm check, 5,000 scoped overrides"},
		{"5000 overrides and an expiry", "The same when a rule expires, so that the clock is read"},
	} {
		took := times[row[0]]
		if took == 0 || base == 0 {
			return fmt.Errorf("BenchmarkWarmCheck gave no time for %q or for no overrides", row[0])
		}
		r.add(row[1], text("%s, %.2f times the %s without any", brief(took), ratio(took, base), brief(base)),
			"At most 2 times", metIf(took <= 2*base))
	}
	return nil
}

func cold(ctx context.Context, dir string, r *report) error {
	if err := stampede(ctx, dir, r); err != nil {
		return err
	}
	times, err := benchmark(ctx, "permissions", "ColdCheck", 3, "500ms")
	if err != nil {
		return err
	}
	bare, ran := times["bare query"]
	for _, row := range [][2]string{{"first", "Cold check on local PostgreSQL, 5,000 overrides"}, {"unchanged", "The same after `cache.ttl`, if the rules are unchanged"}} {
		if took := times[row[0]]; ran {
			r.add(row[1], text("%s, %.2f times the bare query's %s", brief(took), ratio(took, bare), brief(bare)), "At most 2 times", metIf(took <= 2*bare))
		} else {
			r.add(row[1], "PostgreSQL is not installed", "At most 2 times", notRun)
		}
	}
	return nil
}

// stampede counts the loads when many callers find the cache empty at once.
func stampede(ctx context.Context, dir string, r *report) error {
	const callers = 1000
	s, err := newSample(ctx, dir)
	if err != nil {
		return err
	}
	defer s.db.Close()
	s.store.Forget(sampleGuild)
	before := s.store.Stats().Loads

	var group errgroup.Group
	start := make(chan struct{})
	for range callers {
		group.Go(func() error {
			<-start
			_, err := s.check(ctx, timedRank, 0)
			return err
		})
	}
	close(start)
	if err := group.Wait(); err != nil {
		return err
	}
	after := s.store.Stats().Loads
	r.add(text("Cold check, %d callers at once", callers), text("Loads: %d", after-before), "One load", metIf(after-before == 1))
	return nil
}

func doctor(ctx context.Context, _ string, r *report) error {
	times, err := benchmark(ctx, "internal/analysis", "Examine", 3, "1s")
	if err != nil {
		return err
	}
	took := times[""]
	if took == 0 {
		return errors.New("BenchmarkExamine gave no time")
	}
	r.add("`/config doctor`, 5,000 rules", brief(took), "Under 1 s", metIf(took < time.Second))
	return nil
}

func web(ctx context.Context, _ string, r *report) error {
	out, err := goCommand(ctx, root, "test", "-run=^$", "-bench=Decision", "-benchtime=15x", "./internal/web")
	if err != nil {
		return err
	}
	for _, row := range regexp.MustCompile(`Decision/(\w+)_(\w+).*\s([\d.]+) of-bare`).FindAllStringSubmatch(string(out), -1) {
		share, err := strconv.ParseFloat(row[3], 64)
		if err != nil {
			return err
		}
		r.add(text("A decision over HTTP, %s, with a %s", row[2], row[1]), text("%.2f of a bare handler's rate", share), "At least 0.7", metIf(share >= 0.7))
	}
	times, err := benchmark(ctx, "internal/web", "Matrix", 1, "20x")
	if err != nil {
		return err
	}
	r.add("The panel's matrix, 10,000 rules", brief(times[""]), "At most 200 ms", metIf(times[""] <= 200*time.Millisecond))
	return nil
}

// benchmark runs one of the root module's benchmarks several times, and returns
// the median time of each of its cases that was not skipped. Every run is a new
// process, so that the cases alternate.
func benchmark(ctx context.Context, pkg, name string, runs int, benchtime string) (map[string]time.Duration, error) {
	all := map[string][]time.Duration{}
	for range runs {
		out, err := goCommand(ctx, root, "test", "-run=^$", "-bench=^Benchmark"+name+"$", "-benchtime="+benchtime, "./"+pkg)
		if err != nil {
			return nil, err
		}
		results, err := parse.ParseSet(bytes.NewReader(out))
		if err != nil {
			return nil, err
		}
		for full, result := range results {
			_, sub, _ := strings.Cut(strings.TrimSuffix(full, fmt.Sprint("-", runtime.GOMAXPROCS(0))), "/")
			sub = strings.ReplaceAll(sub, "_", " ")
			all[sub] = append(all[sub], time.Duration(result[0].NsPerOp))
		}
	}
	medians := map[string]time.Duration{}
	for sub, times := range all {
		medians[sub] = median(times)
	}
	return medians, nil
}

func goCommand(ctx context.Context, dir string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir, cmd.Env = dir, append(cmd.Environ(), "CGO_ENABLED=0")
	out, err := cmd.CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, out)
	}
	return out, nil
}
