// Steinerbook is a Jupyter kernel and a pipeline language for Steiner tree research.
package main

import (
	"os"

	"github.com/steinerbook/steinerbook/cli"
)

func main() { os.Exit(cli.Main()) }
