package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/prometheus/procfs"
)

// process is a bot that runs in a world of its own.
type process struct {
	world   *world
	cmd     *exec.Cmd
	startUp time.Duration // until every server had answered one /ping
}

// startRankgate builds and starts the real binary, on its default settings and
// with every server configured.
func startRankgate(ctx context.Context, dir string, servers int) (*process, error) {
	return start(ctx, dir, root, servers, func(w *world, cmd *exec.Cmd) error {
		cmd.Env = w.settings()
		return seed(ctx, w, filepath.Join(cmd.Dir, "rankgate.db"))
	})
}

func startPlain(ctx context.Context, dir string, servers int) (*process, error) {
	return start(ctx, dir, "plain", servers, func(w *world, cmd *exec.Cmd) error {
		cmd.Args = append(cmd.Args, w.URL(), w.Token())
		return nil
	})
}

// start builds the program in source, and runs it in a new folder below dir. It
// inherits no environment, so no setting of the caller's can reach it.
func start(ctx context.Context, dir, source string, servers int, prepare func(*world, *exec.Cmd) error) (_ *process, err error) {
	if dir, err = os.MkdirTemp(dir, ""); err != nil {
		return nil, err
	}
	binary := filepath.Join(dir, "bot")
	if _, err := goCommand(ctx, source, "build", "-o", binary, "."); err != nil {
		return nil, err
	}
	p := &process{cmd: exec.CommandContext(ctx, binary)}
	p.cmd.Dir, p.cmd.Env, p.cmd.Stderr = dir, []string{}, os.Stderr
	if p.world, err = newWorld(servers); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			p.stop()
		}
	}()
	if err := prepare(p.world, p.cmd); err != nil {
		return nil, err
	}

	began := time.Now()
	if err := p.cmd.Start(); err != nil {
		return nil, err
	}
	if err := p.world.WaitReady(ctx); err != nil {
		return nil, err
	}
	_, err = p.world.ping(ctx, servers)
	p.startUp = time.Since(began)
	return p, err
}

func (p *process) stop() {
	if p.cmd.Process != nil {
		_ = errors.Join(p.cmd.Process.Kill(), p.cmd.Wait()) // Wait reports the kill
	}
	p.world.Close()
}

// usage is what a process has taken so far.
type usage struct {
	cpu      time.Duration // in user and kernel mode
	resident size
	peak     size // the most that was resident
}

func (p *process) usage() (usage, error) {
	proc, err := procfs.NewProc(p.cmd.Process.Pid)
	if err != nil {
		return usage{}, err
	}
	stat, statErr := proc.Stat()
	status, statusErr := proc.NewStatus()
	cpu := time.Duration(stat.CPUTime() * float64(time.Second))
	return usage{cpu, size(stat.ResidentMemory()), size(status.VmHWM)}, errors.Join(statErr, statusErr)
}
