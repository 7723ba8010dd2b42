package dbtest

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
)

const (
	superuser = "rankgate"
	loopback  = "127.0.0.1"
	patience  = 2 * time.Minute // for any one step, on an overloaded machine
)

// cluster is a PostgreSQL data folder and the process that serves it.
type cluster struct {
	programs string
	password string
	work     *workspace

	addr   string        // changes at every start
	exited chan struct{} // closed when the process ends; nil while stopped
}

// newCluster creates a cluster and starts it.
func newCluster(programs string) (*cluster, error) {
	work, err := newWorkspace(filepath.Join(programs, "pg_ctl"))
	if err != nil {
		return nil, err
	}
	c := &cluster{programs: programs, password: rand.Text(), work: work}
	if err = c.initialize(); err == nil {
		err = c.start()
	}
	if err != nil {
		return nil, errors.Join(err, c.destroy())
	}
	return c, nil
}

func (c *cluster) initialize() error {
	if err := c.writeFile("password", c.password); err != nil {
		return err
	}
	return c.run("initdb", "--pgdata=data", "--username="+superuser, "--auth=password", "--pwfile=password",
		"--encoding=UTF8", "--no-locale", "--no-sync")
}

// writeFile makes a file that the server's account can read. Its folder is private.
func (c *cluster) writeFile(name, text string) error {
	file := filepath.Join(c.work.dir, name)
	return errors.Join(os.WriteFile(file, []byte(text), 0o600), os.Chmod(file, 0o644))
}

// start returns once the server answers. It tries more than once because
// another process can take the port between its choice and its use.
func (c *cluster) start() (err error) {
	for range 3 {
		if err = c.launch(); err == nil || c.exited != nil {
			break
		}
	}
	return err
}

func (c *cluster) launch() error {
	port, err := c.choosePort()
	if err != nil {
		return err
	}
	log, err := os.Create(filepath.Join(c.work.dir, "log"))
	if err != nil {
		return err
	}
	defer log.Close()

	cmd := c.command("postgres", "-D", "data", "-h", loopback, "-p", port, "--unix_socket_directories=",
		"--fsync=off", "--full_page_writes=off", "--shared_buffers=32MB", "--max_connections=300")
	cmd.Stdout, cmd.Stderr = log, log
	if c.exited, err = spawn(cmd); err != nil {
		return err
	}
	if err := c.awaitReady(); err != nil {
		output, _ := os.ReadFile(log.Name()) // only adds detail to err
		return fmt.Errorf("start PostgreSQL: %w\n%s", err, output)
	}
	return nil
}

// choosePort sets addr to a port that is free now, and returns that port.
func (c *cluster) choosePort() (string, error) {
	probe, err := net.Listen("tcp", net.JoinHostPort(loopback, "0"))
	if err != nil {
		return "", err
	}
	c.addr = probe.Addr().String()
	_, port, err := net.SplitHostPort(c.addr)
	return port, errors.Join(err, probe.Close())
}

// spawn starts cmd and returns a channel that is closed when it ends.
func spawn(cmd *exec.Cmd) (chan struct{}, error) {
	started, exited := make(chan error), make(chan struct{})
	go func() {
		// Linux sends the parent-death signal when the starting thread ends.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		defer close(exited)
		started <- cmd.Start()
		_ = cmd.Wait() // the server's log says more than its exit status
	}()
	if err := <-started; err != nil {
		return nil, err
	}
	return exited, nil
}

func (c *cluster) awaitReady() error {
	deadline := time.After(patience)
	for {
		err := c.exec("SELECT 1")
		if err == nil {
			return nil
		}
		select {
		case <-c.exited:
			c.exited = nil
			return err
		case <-deadline:
			return err
		case <-time.After(20 * time.Millisecond):
		}
	}
}

// stop ends the process, if it runs, in one of pg_ctl's shutdown modes.
func (c *cluster) stop(mode string) error {
	if c.exited == nil {
		return nil
	}
	if err := c.run("pg_ctl", "stop", "--pgdata=data", "--no-wait", "--mode="+mode); err != nil {
		return err
	}
	select {
	case <-c.exited:
		c.exited = nil
		return nil
	case <-time.After(patience):
		return errors.New("PostgreSQL did not stop")
	}
}

func (c *cluster) destroy() error {
	return errors.Join(c.stop("immediate"), c.work.remove())
}

func (c *cluster) createDatabase() (name string, err error) {
	name = "test_" + strings.ToLower(rand.Text())
	return name, c.exec("CREATE DATABASE " + name)
}

// exec runs a statement on a connection of its own, so that none stays open
// for a goroutine leak check to find.
func (c *cluster) exec(statement string) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	conn, err := pgx.Connect(ctx, c.url(c.addr, "postgres"))
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, statement)
	return err
}

func (c *cluster) url(addr, database string) string {
	u := url.URL{
		Scheme:   "postgres",
		User:     url.UserPassword(superuser, c.password),
		Host:     addr,
		Path:     database,
		RawQuery: "sslmode=disable",
	}
	return u.String()
}

func (c *cluster) command(program string, args ...string) *exec.Cmd {
	return c.work.command(filepath.Join(c.programs, program), args...)
}

func (c *cluster) run(program string, args ...string) error {
	if output, err := c.command(program, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", program, err, output)
	}
	return nil
}
