// Package web is the front end over HTTP. Its folders hold the API, the AuthZEN decisions
// and the panel, and what those three share. It has no rule about who may do what.
package web

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"net"
	"net/http"
	"net/netip"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/web/api"
	"github.com/rankgate/rankgate/internal/web/authzen"
	"github.com/rankgate/rankgate/internal/web/panel"
	"github.com/rankgate/rankgate/internal/web/serving"
)

// The limits on slow clients.
const (
	headerTimeout = 5 * time.Second
	bodyTimeout   = 10 * time.Second
	writeTimeout  = time.Minute
	stopTimeout   = 5 * time.Second
	maxHeader     = 16 << 10 // to which net/http adds 4 KiB
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// Server serves the API, the decisions and the panel at web.listen.
type Server struct {
	access    *remote.Access
	editor    *rules.Editor
	inspector *rules.Inspector
	cases     *moderation.Cases
	usernames *app.Usernames
	logger    *slog.Logger
}

// New returns a server that does nothing until Start.
func New(access *remote.Access, editor *rules.Editor, inspector *rules.Inspector, cases *moderation.Cases, usernames *app.Usernames, logger *slog.Logger) *Server {
	return &Server{access, editor, inspector, cases, usernames, logger}
}

// Router returns all routes and pages.
func (s *Server) Router() *serving.Router {
	router := serving.NewRouter(s.logger)
	api.Add(router, s.access, s.editor, s.inspector, s.cases)
	authzen.Add(router, s.access)
	panel.Add(router, s.access, s.editor, s.inspector, s.cases, s.usernames)
	return router
}

// Start listens, unless web.listen is off, until stop is called.
func (s *Server) Start(ctx context.Context) (stop func(), err error) {
	if s.access.Listen() == "" {
		return func() {}, nil
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", s.access.Listen())
	if err != nil {
		return nil, fmt.Errorf("web.listen: choose a free address: %w", err)
	}
	address := listener.Addr().String()
	if at, _ := netip.ParseAddrPort(address); s.access.URL() == "" && at.Addr().IsLoopback() {
		s.access.SetURL("http://" + address)
	} else if s.access.URL() == "" {
		s.logger.Warn("web.url is not set, so /config web can give no link; set it to the https address of a reverse proxy")
	}
	server := &http.Server{
		Handler: s.protect(s.Router()), ErrorLog: slog.NewLogLogger(s.logger.Handler(), slog.LevelWarn), MaxHeaderBytes: maxHeader,
		ReadHeaderTimeout: headerTimeout, ReadTimeout: bodyTimeout, WriteTimeout: writeTimeout, IdleTimeout: time.Minute,
	}
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			s.logger.Error("the web server stopped", "error", err)
		}
	}()
	s.logger.Info("serving the HTTP API and the web panel", "address", address, "url", s.access.URL())
	return func() {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTimeout)
		defer cancel()
		if server.Shutdown(ctx) != nil {
			_ = server.Close()
		}
	}, nil
}

// protect refuses cross-origin writes, and tells browsers to trust no more than they must.
func (s *Server) protect(next http.Handler) http.Handler {
	origins := http.NewCrossOriginProtection()
	_ = origins.AddTrustedOrigin(s.access.URL()) // for a proxy that rewrites Host; an empty one adds none
	everywhere := http.Header{"Cache-Control": {"no-store"}, "X-Content-Type-Options": {"nosniff"}}
	forBrowsers := http.Header{"Content-Security-Policy": {contentPolicy}, "Referrer-Policy": {"same-origin"}}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		maps.Copy(w.Header(), everywhere)
		if !strings.HasPrefix(r.URL.Path, authzen.Prefix) {
			maps.Copy(w.Header(), forBrowsers)
		}
		if origins.Check(r) != nil {
			serving.NewProblem(http.StatusForbidden, "That was sent by a page of another site, so nothing was done.").Write(w)
			return
		}
		next.ServeHTTP(w, r)
	})
}
