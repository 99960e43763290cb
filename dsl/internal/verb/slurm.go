package verb

import (
	"fmt"
	"regexp"

	"github.com/steinerbook/steinerbook/internal/signature"
	"github.com/steinerbook/steinerbook/internal/slurm"
	"github.com/steinerbook/steinerbook/internal/sweep"
	"github.com/steinerbook/steinerbook/internal/value"
)

// cluster is the value of slurm(…).
type cluster struct {
	sweep.Cluster
	args signature.Args
}

var memorySize = regexp.MustCompile(`^\d+([KMGTkmgt]B?)?$`)

func newCluster(args signature.Args) (value.Value, error) {
	if args.Has("memory") && !memorySize.MatchString(args.Text("memory")) {
		return nil, fmt.Errorf(`memory must be a size such as "500M" or "4G", not %q`, args.Text("memory"))
	}
	return cluster{args: args, Cluster: sweep.Cluster{
		Tasks:  args.Int("tasks"),
		Folder: args.Text("folder"),
		Resources: slurm.Resources{
			Partition: args.Text("partition"), Account: args.Text("account"), Memory: args.Text("memory"),
			Time: args.Duration("time"), CPUs: args.Int("cpus"),
		},
	}}, nil
}

func (c cluster) String() string {
	text := "slurm("
	for i, arg := range c.args {
		if i > 0 {
			text += ", "
		}
		text += arg.Name + " = " + arg.Value.String()
	}
	return text + ")"
}

func (cluster) Describe() string { return "a cluster" }

func (cluster) Is(t signature.Type) bool { return t == signature.Cluster }
