//go:build !unix

package dbtest

import (
	"os"
	"os/exec"
)

// workspace is a temporary folder to run programs in.
type workspace struct{ dir string }

func newWorkspace(string) (*workspace, error) {
	dir, err := os.MkdirTemp("", "rankgate-postgres-")
	return &workspace{dir: dir}, err
}

func (w *workspace) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = w.dir
	return cmd
}

func (w *workspace) remove() error { return os.RemoveAll(w.dir) }
