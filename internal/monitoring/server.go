package monitoring

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/rankgate/rankgate/internal/core"
)

// Serve answers /healthz, /readyz and /metrics at http.listen, if that is set,
// until stop is called.
func Serve(ctx context.Context, s *core.Services, metrics *Metrics) (stop func(), err error) {
	if s.Config.HTTP.Listen == "" {
		return func() {}, nil
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", s.Config.HTTP.Listen)
	if err != nil {
		return nil, fmt.Errorf("http.listen: choose a free address: %w", err)
	}
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(metrics.registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = fmt.Fprintln(w, "ok") })
	mux.HandleFunc("GET /readyz", func(w http.ResponseWriter, r *http.Request) {
		if problems := Problems(r.Context(), s); len(problems) > 0 {
			http.Error(w, strings.Join(problems, "\n"), http.StatusServiceUnavailable)
			return
		}
		_, _ = fmt.Fprintln(w, "ok")
	})

	server := &http.Server{Handler: mux, ReadHeaderTimeout: 5 * time.Second, IdleTimeout: time.Minute}
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			s.Log.Error("the health and metrics server stopped", "error", err)
		}
	}()
	s.Log.Info("serving health and metrics", "address", listener.Addr().String())
	return func() { _ = server.Close() }, nil
}

// Problems lists what keeps a running bot from being ready.
func Problems(ctx context.Context, s *core.Services) (problems []string) {
	for _, shard := range s.Gateway.Shards() {
		if !shard.Ready {
			problems = append(problems, fmt.Sprintf("shard %d is not connected", shard.ID))
		}
	}
	if !s.DatabaseAnswers(ctx) {
		problems = append(problems, "the database does not answer")
	}
	return problems
}
