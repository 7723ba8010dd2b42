package main

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/prometheus/procfs"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// report is a Markdown table under a line that describes the machine.
type report struct{ strings.Builder }

type verdict string

const (
	met    verdict = "met"
	missed verdict = "**missed**"
	notRun verdict = "not run"
)

func metIf(ok bool) verdict {
	if ok {
		return met
	}
	return missed
}

func newReport() (*report, error) {
	proc, err := procfs.NewDefaultFS()
	if err != nil {
		return nil, fmt.Errorf("the benchmark needs Linux's /proc: %w", err)
	}
	cpus, err := proc.CPUInfo()
	if err != nil {
		return nil, err
	}
	memory, err := proc.Meminfo()
	if err != nil {
		return nil, err
	}
	load, err := proc.LoadAvg()
	if err != nil {
		return nil, err
	}
	r := &report{}
	fmt.Fprintf(r, "Measured on %d cores of %s with %.0f GiB, %s %s/%s. The load average at the start was %.1f.\n\n",
		runtime.NumCPU(), cpus[0].ModelName, float64(*memory.MemTotalBytes)/(1<<30), runtime.Version(), runtime.GOOS, runtime.GOARCH, load.Load1)
	r.WriteString("| Work | Measured | Target | Result |\n|---|---|---|---|\n")
	return r, nil
}

func (r *report) add(work, measured, target string, result verdict) {
	fmt.Fprintf(r, "| %s | %s | %s | %s |\n", work, measured, target, result)
}

// text is Sprintf with commas between thousands.
func text(format string, args ...any) string {
	return message.NewPrinter(language.English).Sprintf(format, args...)
}

// brief writes a duration in one unit, to about three digits.
func brief(d time.Duration) string {
	switch {
	case d < time.Microsecond:
		return text("%d ns", d.Nanoseconds())
	case d < time.Millisecond:
		return text("%.1f µs", d.Seconds()*1e6)
	case d < time.Second:
		return text("%.2f ms", d.Seconds()*1e3)
	}
	return text("%.1f s", d.Seconds())
}

// size is a number of bytes.
type size int

func (s size) String() string { return text("%.0f MiB", float64(s)/(1<<20)) }

func ratio[T time.Duration | size](a, b T) float64 { return float64(a) / float64(b) }

func median(times []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)/2]
}
