// Bench measures rankgate beside its peers, and prints the figures of
// docs/performance.md as Markdown. It runs on Linux, from this folder, and uses
// only loopback. Arguments name the parts to run; without any it runs all.
//
// A missed target is a row in the table. Only a wrong answer or a failure to
// measure is an error.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"
	"slices"
	"syscall"
)

// root is rankgate's own module.
const root = ".."

// A part adds rows to the report. It may keep files in dir, which is its own.
type part struct {
	name string
	run  func(ctx context.Context, dir string, r *report) error
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(names []string) error {
	parts, err := choose(names)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	r, err := newReport()
	if err != nil {
		return err
	}
	for _, p := range parts {
		log.Print("measuring: ", p.name)
		if err := p.measure(ctx, r); err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
	}
	fmt.Print(r)
	return nil
}

func choose(names []string) ([]part, error) {
	parts := []part{
		{"warm", warm}, {"overrides", overrides}, {"cold", cold}, {"ping", ping}, {"start", startUp},
		{"scale", scale}, {"edit", edit}, {"doctor", doctor}, {"web", web},
	}
	var known []string
	for _, p := range parts {
		known = append(known, p.name)
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("there is no part %q: choose from %v", name, known)
		}
	}
	return slices.DeleteFunc(parts, func(p part) bool { return len(names) > 0 && !slices.Contains(names, p.name) }), nil
}

func (p part) measure(ctx context.Context, r *report) error {
	dir, err := os.MkdirTemp("", "rankgate-bench-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	return p.run(ctx, dir, r)
}
