//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"time"
)

// process is one run of the binary.
type process struct {
	w              *world
	cmd            *exec.Cmd
	stdout, stderr output
	ended          chan struct{}
}

// launch starts the binary. When the test ends, it kills the process and checks
// that its output holds no secret, race or panic.
func (w *world) launch(arguments ...string) *process {
	w.T.Helper()
	p := &process{w: w, cmd: exec.Command(w.program, arguments...), ended: make(chan struct{})}
	p.cmd.Dir, p.cmd.Env, p.cmd.Stdout, p.cmd.Stderr = w.dir, w.environment(), &p.stdout, &p.stderr
	must(w.T, p.cmd.Start())
	go func() {
		defer close(p.ended)
		_ = p.cmd.Wait() // ProcessState has the outcome
	}()
	w.T.Cleanup(func() {
		p.kill()
		for _, forbidden := range append(w.secrets(arguments), "DATA RACE", "panic", "a handler failed") {
			if strings.Contains(p.output(), forbidden) {
				w.T.Errorf("the output of %q holds %q", arguments, forbidden)
			}
		}
		if w.T.Failed() {
			w.T.Logf("$ rankgate %s\n%s", strings.Join(arguments, " "), p.output())
		}
	})
	return p
}

// start runs the bot, and waits until it is connected.
func (w *world) start() *process {
	w.T.Helper()
	return w.launch().logs("gateway connected")
}

// succeeds runs a subcommand that must exit with 0, and returns it.
func (w *world) succeeds(arguments ...string) *process {
	w.T.Helper()
	return w.launch(arguments...).exits(0)
}

// fails runs a subcommand that must exit with 1, and returns it.
func (w *world) fails(arguments ...string) *process {
	w.T.Helper()
	return w.launch(arguments...).exits(1)
}

func (p *process) output() string { return p.stdout.String() + p.stderr.String() }

// prints checks that standard output has each part.
func (p *process) prints(parts ...string) *process {
	p.w.T.Helper()
	contains(p.w.T, p.stdout.String(), parts...)
	return p
}

// logs waits for each part on standard error.
func (p *process) logs(parts ...string) *process {
	p.w.T.Helper()
	for _, part := range parts {
		p.w.Eventually("the log has "+part, func() bool { return p.hasEnded() || strings.Contains(p.stderr.String(), part) })
	}
	contains(p.w.T, p.stderr.String(), parts...)
	return p
}

func (p *process) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// exits waits for the process to end with a code.
func (p *process) exits(code int) *process {
	p.w.T.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.w.T.Fatal("the process did not end")
	}
	if p.cmd.ProcessState.ExitCode() != code {
		p.w.T.Fatalf("%q ended with %s, want exit status %d", p.cmd.Args[1:], p.cmd.ProcessState, code)
	}
	return p
}

func (p *process) signal(s os.Signal) {
	p.w.T.Helper()
	must(p.w.T, p.cmd.Process.Signal(s))
}

// stop ends the bot as a service manager would.
func (p *process) stop() {
	p.w.T.Helper()
	p.signal(syscall.SIGTERM)
	p.exits(0)
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // it may have ended
	<-p.ended
}

// output collects a stream that is read while it is written.
type output struct {
	mu   sync.Mutex
	text strings.Builder
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}
