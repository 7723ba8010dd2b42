package rest_test

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rankgate/rankgate/internal/discord/rest"
)

const (
	botToken = "secret.bot.token"
	origin   = "http://127.0.0.1:1/proxy"
)

var interaction = rest.Interaction{ID: 1, Application: 2, Token: "secret-interaction-token"}

// script is an HTTP server that answers as a test dictates. It is reached
// through pipes inside a synctest bubble, so minutes of waiting take no time
// and can be measured exactly.
type script struct {
	*rest.Client
	start time.Time
	conns chan net.Conn

	mu   sync.Mutex
	hits []hit
}

type hit struct {
	*http.Request
	body string
	at   time.Duration
}

// answer serves the nth request, counting from 0.
type answer func(w http.ResponseWriter, r *http.Request, n int)

func scripted(t *testing.T, serve answer, test func(*testing.T, *script)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		client, err := rest.New(origin, botToken)
		if err != nil {
			t.Fatal(err)
		}
		s := &script{Client: client, start: time.Now(), conns: make(chan net.Conn)}
		client.SetDial(func(context.Context, string, string) (net.Conn, error) {
			near, far := net.Pipe()
			s.conns <- far
			return near, nil
		})
		server := &http.Server{Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			serve(w, r, s.record(r))
		})}
		go server.Serve(pipeListener(s.conns)) //nolint:errcheck // it ends with Close
		defer server.Close()
		defer client.Close()
		test(t, s)
		synctest.Wait()
	})
}

func (s *script) record(r *http.Request) int {
	body, _ := io.ReadAll(r.Body)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.hits = append(s.hits, hit{r, string(body), s.elapsed()})
	return len(s.hits) - 1
}

func (s *script) requests() []hit {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.hits)
}

func (s *script) elapsed() time.Duration { return time.Since(s.start) }

type pipeListener chan net.Conn

func (l pipeListener) Addr() net.Addr { return &net.TCPAddr{} }
func (l pipeListener) Close() error   { close(l); return nil }

func (l pipeListener) Accept() (net.Conn, error) {
	if conn, ok := <-l; ok {
		return conn, nil
	}
	return nil, net.ErrClosed
}

func succeed(w http.ResponseWriter, _ *http.Request, _ int) { fmt.Fprint(w, "{}") }
func hang(_ http.ResponseWriter, r *http.Request, _ int)    { <-r.Context().Done() }
func drop(http.ResponseWriter, *http.Request, int)          { panic(http.ErrAbortHandler) }

func status(code int, body string, header ...string) answer {
	return func(w http.ResponseWriter, _ *http.Request, _ int) {
		for pair := range slices.Chunk(header, 2) {
			w.Header().Set(pair[0], pair[1])
		}
		w.WriteHeader(code)
		fmt.Fprint(w, body)
	}
}

// inTurn gives each answer once, and then succeeds.
func inTurn(answers ...answer) answer {
	return func(w http.ResponseWriter, r *http.Request, n int) {
		if n < len(answers) {
			answers[n](w, r, n)
		} else {
			succeed(w, r, n)
		}
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Error(err)
	}
}

// errOf drops a call's result.
func errOf[T any](_ T, err error) error { return err }
