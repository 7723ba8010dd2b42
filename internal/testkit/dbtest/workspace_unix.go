//go:build unix

package dbtest

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/user"
	"strconv"
	"syscall"
)

// janitorScript waits for the end of its input, which comes however the test
// process ends, and then clears away the server and its files.
const janitorScript = `read -r _; "$1" stop --pgdata=data --mode=immediate; rm -rf "$2" || { sleep 1; rm -rf "$2"; }`

// workspace is a temporary folder, and the account that runs programs in it.
type workspace struct {
	dir     string
	account *syscall.Credential // nil for the current one
	janitor *exec.Cmd
	alive   io.Closer // the janitor's input
}

func newWorkspace(pgCtl string) (*workspace, error) {
	account, err := serverAccount()
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "rankgate-postgres-")
	if err != nil {
		return nil, err
	}
	w := &workspace{dir: dir, account: account}
	if account != nil {
		err = os.Chown(dir, int(account.Uid), int(account.Gid))
	}
	if err == nil {
		err = w.startJanitor(pgCtl)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("prepare %s (TMPDIR must be open to every account): %w", dir, err), os.RemoveAll(dir))
	}
	return w, nil
}

func (w *workspace) startJanitor(pgCtl string) (err error) {
	w.janitor = w.command("sh", "-c", janitorScript, "janitor", pgCtl, w.dir)
	// In a group of its own, and with no parent-death signal, it survives Ctrl-C.
	w.janitor.SysProcAttr = &syscall.SysProcAttr{Credential: w.account, Setpgid: true}
	if w.alive, err = w.janitor.StdinPipe(); err != nil {
		return err
	}
	return w.janitor.Start()
}

func (w *workspace) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = w.dir
	cmd.Env = append(cmd.Environ(), "LC_ALL=C") // without a locale, the server refuses to start on macOS
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: w.account}
	dieWithParent(cmd.SysProcAttr)
	return cmd
}

func (w *workspace) remove() error {
	return errors.Join(w.alive.Close(), w.janitor.Wait())
}

// serverAccount picks an unprivileged account for root, as whom PostgreSQL
// refuses to run.
func serverAccount() (*syscall.Credential, error) {
	if os.Geteuid() != 0 {
		return nil, nil
	}
	u, err := user.Lookup("postgres")
	if err != nil {
		u, err = user.Lookup("nobody")
	}
	if err != nil {
		return nil, fmt.Errorf("PostgreSQL does not run as root; create the account postgres: %w", err)
	}
	uid, uidErr := strconv.ParseInt(u.Uid, 10, 64)
	gid, gidErr := strconv.ParseInt(u.Gid, 10, 64)
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, errors.Join(uidErr, gidErr)
}
