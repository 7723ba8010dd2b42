package demo

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// running is a demo on a free port. Its methods end the test if they fail.
type running struct {
	*Demo
	t    *testing.T
	stop func()
}

// start runs a demo, with whatever extras add to the sample server.
func start(t *testing.T, extras ...func(*standin.Server, *sample)) running {
	t.Helper()
	d, err := Listen("127.0.0.1:0", slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelWarn})))
	must(t, err)
	d.addSample = func(discord *standin.Server) sample {
		s := addSample(discord)
		for _, extra := range extras {
			extra(discord, &s)
		}
		return s
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(t.Context())) // it must outlive the browser
	ready, ended := make(chan struct{}), make(chan error, 1)
	go func() { ended <- d.Serve(ctx, func() { close(ready) }) }()
	select {
	case <-ready:
	case err := <-ended:
		t.Fatal(err)
	}
	stop := sync.OnceFunc(func() {
		cancel()
		if err := <-ended; err != nil {
			t.Errorf("the demo ended with: %v", err)
		}
		for _, violation := range d.world.Load().discord.Violations() {
			t.Errorf("the bot sent what Discord refuses: %s", violation)
		}
	})
	t.Cleanup(stop)
	return running{d, t, stop}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// viewer finds a persona and a channel by name. The empty channel is the DM.
func (r running) viewer(user, channel string) (who viewer) {
	v := r.world.Load().view(r.t.Context(), viewer{})
	for _, p := range v.People {
		if p.Name == user {
			who.User = p.ID
		}
	}
	for _, c := range v.Channels {
		if c.Name == channel {
			who.Channel = c.ID
		}
	}
	return who
}

func (r running) id(user string) snowflake.ID { return r.viewer(user, "").User }

func (r running) request(method, path string, body []byte) *http.Request {
	request, err := http.NewRequestWithContext(r.t.Context(), method, r.URL()+path, bytes.NewReader(body))
	must(r.t, err)
	request.Header.Set("Content-Type", "application/json")
	return request
}

func (r running) send(request *http.Request) (status int, header http.Header, body string) {
	r.t.Helper()
	response, err := http.DefaultClient.Do(request)
	must(r.t, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	must(r.t, err)
	return response.StatusCode, response.Header, string(data)
}

// try posts an action, which may be refused.
func (r running) try(action string, body any) (o outcome) {
	r.t.Helper()
	data, err := json.Marshal(body)
	must(r.t, err)
	_, _, answer := r.send(r.request(http.MethodPost, "/api/"+action, data))
	must(r.t, json.Unmarshal([]byte(answer), &o))
	return o
}

func (r running) do(action string, body any) {
	r.t.Helper()
	if o := r.try(action, body); o.Problem != "" {
		r.t.Fatalf("%s %+v: %s", action, body, o.Problem)
	}
}

// run runs a command, and returns the last message that the viewer then sees.
func (r running) run(who viewer, command string, options map[string]string) message {
	r.t.Helper()
	r.do("run", typed{viewer: who, Command: command, Options: options})
	messages := r.view(who).Messages
	return messages[len(messages)-1]
}

// watch returns a function that waits for a view of the viewer for which cond holds.
func (r running) watch(who viewer) func(cond func(view) bool) view {
	r.t.Helper()
	request := r.request(http.MethodGet, fmt.Sprintf("/api/view?user=%s&channel=%s", who.User, who.Channel), nil)
	response, err := (&http.Client{Timeout: 2 * time.Minute}).Do(request)
	must(r.t, err)
	r.t.Cleanup(func() { _ = response.Body.Close() })
	lines := bufio.NewReader(response.Body)
	return func(cond func(view) bool) view {
		r.t.Helper()
		for {
			line, err := lines.ReadString('\n')
			must(r.t, err)
			if data, ok := strings.CutPrefix(line, "data: "); ok {
				var v view
				if must(r.t, json.Unmarshal([]byte(data), &v)); cond(v) {
					return v
				}
			}
		}
	}
}

func (r running) view(who viewer) view {
	r.t.Helper()
	return r.watch(who)(func(view) bool { return true })
}

// text is all that a view's messages say.
func (v view) text() string {
	var texts []string
	for _, m := range v.Messages {
		texts = append(texts, standin.Message{Content: m.Content, Embeds: m.Embeds}.Text())
	}
	return strings.Join(texts, "\n")
}
