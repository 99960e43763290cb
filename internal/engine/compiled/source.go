// Package compiled builds a user's stage with the user's Go toolchain, and runs it in processes of its own.
//
// The interpreter writes out a Source. Build compiles it, beside the embedded
// source of solver/ and of package worker, into a Program in the cache folder.
// Each of the engine's workers calls the program through a Process.
package compiled

import (
	"crypto/sha256"
	"fmt"
	"io"
	"runtime"
)

// Module is the path of the module that a Source is in. It lies under ours, so that it may import package worker.
const Module = ourModule + "/stage"

const ourModule = "github.com/steinerbook/steinerbook"

// LineMarker starts the file name in a Source's line directives. The name of the declaration follows.
const LineMarker = "stage@"

// Interpreted is a function of the interpreter, which can tell its source.
type Interpreted struct {
	Func any
	// Source returns the function and its variables as they are now.
	Source func() *Source
}

// Source is a function with all that it uses, and what is known of its effects.
type Source struct {
	Files   map[string]string // by their path in Module
	Digest  string            // of the code, wherever it stands in its cells
	Values  []byte            // the snapshot of the variables that it reads
	Modules bool              // it imports packages of other modules
	Project string            // the path of the go.work or go.mod in force, if there is one
	// Uncopied says that it imports source which is not among the Files, and which Digest so leaves out.
	Uncopied bool
	// Elsewhere has the folder of each package that cells found through another go.mod than Project.
	Elsewhere map[string]string

	// Live says why the function needs the notebook's state, as in "writes the variable n". There are then no Files.
	Live string
	// Unbuildable says why the Files cannot be compiled, if that is known, as in "uses package dataset".
	Unbuildable string
	// ModuleState says that it uses the variables of another module, which each compiled process has to itself.
	ModuleState bool
	// Outside says what the function can see besides its arguments and variables, as in "the clock (time.Now)".
	Outside string
	// Repeatable says that the same arguments and draws give the same result, and that a call does nothing else.
	Repeatable bool
	// Reads and Changes name the variables that it uses, and those of them that it may change.
	Reads, Changes []string
	// Unknown says that it calls code which could change any variable.
	Unknown bool

	Stdout, Stderr io.Writer
}

// InterpretedIdentity is the identity of the function's rows when it is not
// compiled, or "" if there is none. It is never a Program's, whose times differ.
func (s *Source) InterpretedIdentity() string {
	if s.Live != "" || s.Outside != "" || s.Uncopied {
		return ""
	}
	return s.identity("interpreted", runtime.Version(), fmt.Sprint(builtInModules()))
}

func (s *Source) identity(builtWith ...string) string {
	return digest(append(builtWith, s.Digest, string(s.Values), embedded().digest)...)
}

func digest(parts ...string) string {
	hash := sha256.New()
	for _, part := range parts {
		fmt.Fprintln(hash, len(part))
		_, _ = io.WriteString(hash, part)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}
