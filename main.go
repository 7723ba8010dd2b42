// Rankgate is a Discord bot that decides who may run which slash command.
package main

import (
	"os"

	"github.com/rankgate/rankgate/internal/cli"
)

// version is set by the Makefile.
var version string

func main() { os.Exit(cli.Main(version)) }
