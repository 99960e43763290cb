package dataset

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/instance/format"
	"github.com/steinerbook/steinerbook/internal/engine/instance/optima"
)

// Read returns the instances in r, which may be in any format that Load
// takes, packed or not. The name, often a path, is for errors and names them.
func Read(ctx context.Context, r io.Reader, name string) ([]*Instance, error) {
	return ReadWith(ctx, Options{}, r, name)
}

// ReadWith is Read with options. A network that has no terminals of its own needs them there.
func ReadWith(ctx context.Context, options Options, r io.Reader, name string) ([]*Instance, error) {
	return ReadProblem(ctx, ProblemOptions{Options: options}, r, name)
}

// ReadProblem is ReadWith for arcs, vertex costs and groups too.
func ReadProblem(ctx context.Context, options ProblemOptions, r io.Reader, name string) ([]*Instance, error) {
	forFiles, err := options.forFiles()
	if err != nil {
		return nil, err
	}
	file, err := format.New(ctx, r, name, forFiles)
	if err != nil {
		return nil, err
	}
	networks, err := file.Read(0, file.Parts)
	if err != nil {
		return nil, err
	}
	instances := make([]*Instance, len(networks))
	for part, p := range networks {
		if p.Lacks != nil {
			return nil, p.Lacks
		}
		instances[part] = instance.New("", instanceName(name, part, file.Parts), p)
	}
	return instances, nil
}

// instanceName is the file's name, with a number from 1 if it holds several instances.
func instanceName(path string, part, parts int) string {
	name := optima.Stem(filepath.Base(path))
	if parts > 1 {
		return fmt.Sprintf("%s-%d", name, part+1)
	}
	return name
}
