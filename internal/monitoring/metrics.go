// Package monitoring serves a bot's health checks and Prometheus metrics.
package monitoring

import (
	"cmp"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Metrics counts what a bot does. No label names a server or a user, so the
// number of series does not grow with them.
type Metrics struct {
	Failures prometheus.Counter // handlers that failed or panicked
	Busy     prometheus.Counter // interactions turned away
	Dropped  prometheus.Counter // those of them that got no reply

	registry  *prometheus.Registry
	decisions *prometheus.CounterVec
	latency   prometheus.Histogram
}

// NewMetrics returns the metrics of one bot, in a registry of their own.
func NewMetrics(servers *guilds.Cache, cache func() permissions.Stats, conn *connection.Connection) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	registry.MustRegister(shardCollector(conn))
	with := promauto.With(prometheus.WrapRegistererWithPrefix("rankgate_", registry))
	counter := func(name, help string) prometheus.Counter {
		return with.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}

	with.NewGaugeFunc(prometheus.GaugeOpts{Name: "guilds", Help: "Servers on this process's shards."},
		func() float64 { return float64(servers.Len()) })
	with.NewGaugeFunc(prometheus.GaugeOpts{Name: "cache_policies", Help: "Policies in the cache."},
		func() float64 { return float64(cache().Cached) })
	with.NewCounterFunc(prometheus.CounterOpts{Name: "cache_loads_total", Help: "Policies loaded after a cache miss."},
		func() float64 { return float64(cache().Loads) })

	return &Metrics{
		Failures: counter("handler_failures_total", "Handlers that failed or panicked."),
		Busy:     counter("busy_total", "Interactions turned away because too many were running."),
		Dropped:  counter("dropped_total", "Interactions turned away without a reply."),
		registry: registry,
		decisions: with.NewCounterVec(prometheus.CounterOpts{
			Name: "decisions_total", Help: `Decisions by refusal code, or "allowed".`,
		}, []string{"code"}),
		latency: with.NewHistogram(prometheus.HistogramOpts{
			Name: "interaction_seconds", Help: "Time from an interaction's arrival to the end of its handler.",
			Buckets: []float64{.001, .005, .025, .1, .25, .5, 1, 2, 3, 10, 60},
		}),
	}
}

// Decided counts a decision by its code, which is empty for an allow.
func (m *Metrics) Decided(code permissions.Code) {
	m.decisions.WithLabelValues(cmp.Or(string(code), "allowed")).Inc()
}

// Finished records how long an interaction took.
func (m *Metrics) Finished(arrived time.Time) { m.latency.Observe(time.Since(arrived).Seconds()) }

// shardCollector gives the figures of each shard.
func shardCollector(conn *connection.Connection) prometheus.Collector {
	describe := func(name, help string) *prometheus.Desc {
		return prometheus.NewDesc("rankgate_gateway_"+name, help, []string{"shard"}, nil)
	}
	var (
		ready      = describe("ready", "Whether the shard is connected.")
		latency    = describe("latency_seconds", "Round trip of the shard's last heartbeat.")
		reconnects = describe("reconnects_total", "Connections lost or failed.")
		identifies = describe("identifies_total", "Sessions asked for.")
	)
	return prometheus.CollectorFunc(func(out chan<- prometheus.Metric) {
		for _, shard := range conn.Shards() {
			id, up := strconv.Itoa(shard.ID), 0.0
			if shard.Ready {
				up = 1
			}
			out <- prometheus.MustNewConstMetric(ready, prometheus.GaugeValue, up, id)
			out <- prometheus.MustNewConstMetric(latency, prometheus.GaugeValue, shard.Latency.Seconds(), id)
			out <- prometheus.MustNewConstMetric(reconnects, prometheus.CounterValue, float64(shard.Reconnects), id)
			out <- prometheus.MustNewConstMetric(identifies, prometheus.CounterValue, float64(shard.Identifies), id)
		}
	})
}
