//go:build unix && !linux

package dbtest

import "syscall"

// dieWithParent leaves the job to the janitor: only Linux has such a signal.
func dieWithParent(*syscall.SysProcAttr) {}
