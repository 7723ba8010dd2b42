package web_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/permissions"
)

// bare decodes a question into types of its own, and allows it.
func bare(w http.ResponseWriter, r *http.Request) {
	type entity struct {
		Type, ID, Name string
		Properties     struct {
			Roles []string
			Guild string
		}
	}
	var question struct{ Subject, Action, Resource entity }
	if json.NewDecoder(r.Body).Decode(&question) != nil {
		w.WriteHeader(http.StatusBadRequest)
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = io.WriteString(w, `{"decision":true}`)
}

// BenchmarkDecision has the bot and a bare handler take turns, and reports the median ratio of their rates.
func BenchmarkDecision(b *testing.B) {
	const clients, each = 8, 250
	w := start(b, bottest.Options{})
	w.Put(permissions.Requirement{Pattern: "music.play"}, permissions.Requirement{Pattern: "music.skip", Rank: 2})
	plain := httptest.NewServer(http.HandlerFunc(bare))
	defer plain.Close()
	web := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: clients}}
	defer web.CloseIdleConnections()

	round := func(address, secret, body string) time.Duration {
		var all sync.WaitGroup
		began := time.Now()
		for range clients {
			all.Go(func() {
				for range each {
					request, _ := http.NewRequestWithContext(b.Context(), http.MethodPost, address+"/access/v1/evaluation", strings.NewReader(body))
					request.Header = http.Header{"Authorization": {"Bearer " + secret}, "Content-Type": {"application/json"}}
					response, err := web.Do(request)
					if err != nil || response.StatusCode != http.StatusOK {
						b.Errorf("%v, %v", response, err)
						return
					}
					_, _ = io.Copy(io.Discard, response.Body)
					response.Body.Close()
				}
			})
		}
		all.Wait()
		return time.Since(began)
	}
	key, address := w.key(w.admin, "key", "read").secret, w.address()
	for _, test := range []struct{ name, secret, command string }{
		{"token allowed", checkToken, "music.play"}, {"token refused", checkToken, "music.skip"}, {"key allowed", key, "music.play"}, {"key refused", key, "music.skip"},
	} {
		b.Run(test.name, func(b *testing.B) {
			body := strings.Replace(w.question(12345, test.command, w.General), `"12345"`, `"12345", "properties": {"roles": ["1", "2", "3", "4", "5"]}`, 1)
			var ratios []float64
			for b.Loop() {
				w.Clock.Advance(time.Second)
				ratios = append(ratios, round(plain.URL, test.secret, body).Seconds()/round(address, test.secret, body).Seconds())
			}
			slices.Sort(ratios)
			b.ReportMetric(ratios[len(ratios)/2], "of-bare")
		})
	}
}

// BenchmarkMatrix fetches the matrix of 200 commands, in a server with 250 roles and 10,000 rules.
func BenchmarkMatrix(b *testing.B) {
	w := start(b, bottest.Options{Configure: func(c *config.Config) {
		serve(c)
		for i := range 170 {
			c.External.Commands = append(c.External.Commands, fmt.Sprintf("module%d.command%d", i/10, i))
		}
	}})
	var rules []permissions.Rule
	for i := range 245 {
		rules = append(rules, permissions.Assignment{Subject: permissions.RoleSubject(w.Role(fmt.Sprint("role ", i), 0)), Rank: permissions.Rank(1 + i%4)})
	}
	commands := w.Config.External.Commands
	for i, command := range commands {
		rules = append(rules, permissions.Requirement{Pattern: permissions.Pattern(command), Rank: permissions.Rank(i % 8)})
	}
	stored := len(permissions.Rules[permissions.Rule](w.Policy()))
	for i := stored; len(rules) < 10_000-stored; i++ {
		rules = append(rules, permissions.Override{Subject: permissions.MemberSubject(permissions.ID(i + 1)), Pattern: permissions.Pattern(commands[i%len(commands)]), Effect: permissions.Deny})
	}
	browser := w.browser(w.admin)
	w.Put(rules...)
	w.Settle()
	browser.page("").is(200, "module16.command169")
	for b.Loop() {
		w.Clock.Advance(time.Second / 10)
		browser.page("").is(200)
	}
}
