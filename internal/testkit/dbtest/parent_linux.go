package dbtest

import "syscall"

// dieWithParent asks for PostgreSQL's immediate shutdown when the tests end.
func dieWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGQUIT }
