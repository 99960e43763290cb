//go:build unix

package cli_test

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

// The cluster has one node on loopback, no accounting, and arrays of at most 5 tasks.
const slurmConf = `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=%[2]d
SlurmdPort=%[3]d
SlurmUser=%[4]s
SlurmdUser=%[4]s
AuthInfo=socket=%[1]s/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=%[1]s
SlurmdSpoolDir=%[1]s/spool
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=5
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3 RealMemory=8000
PartitionName=main Nodes=localhost Default=YES State=UP
`

func startSlurm(t *testing.T) {
	for _, name := range []string{"munged", "slurmctld", "slurmd", "sbatch"} {
		if _, err := exec.LookPath(name); err != nil || os.Geteuid() != 0 {
			if os.Getenv("CI") != "" {
				t.Fatalf("CI must run as root, with %s installed", name)
			}
			t.Skip("needs root and Slurm: the packages slurmctld, slurmd, slurm-client and munge")
		}
	}
	dir := t.TempDir()
	me, err := user.Current()
	must(t, err)
	conf := filepath.Join(dir, "slurm.conf")
	must(t, os.WriteFile(conf, fmt.Appendf(nil, slurmConf, dir, freePort(t), freePort(t), me.Username), 0o644))
	must(t, os.WriteFile(filepath.Join(dir, "munge.key"), []byte(rand.Text()+rand.Text()), 0o600))
	t.Setenv("SLURM_CONF", conf)

	daemon := func(command ...string) {
		p := start(t, dir, command...)
		t.Cleanup(func() {
			if t.Failed() {
				t.Logf("%s:\n%.4000s", command[0], &p.stderr)
			}
			_, _ = p.Process.Signal(syscall.SIGTERM), p.Wait()
		})
	}
	daemon("munged", "--foreground", "--force", "--key-file="+dir+"/munge.key", "--socket="+dir+"/munge.socket",
		"--pid-file="+dir+"/munge.pid", "--seed-file="+dir+"/munge.seed")
	eventually(t, "munge", func() bool { _, err := os.Stat(dir + "/munge.socket"); return err == nil })
	daemon("slurmctld", "-D")
	daemon("slurmd", "-D", "-N", "localhost")
	eventually(t, "an idle node", func() bool { return slurmSays("sinfo", "--noheader", "--format=%T") == "idle" })
	t.Cleanup(func() {
		slurmSays("scancel", "--partition=main")
		eventually(t, "an empty queue", func() bool { return queued() == "" })
	})
}

func freePort(t *testing.T) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	must(t, listener.Close())
	return listener.Addr().(*net.TCPAddr).Port
}

func slurmSays(command ...string) string {
	out, _ := exec.Command(command[0], command[1:]...).Output()
	return strings.TrimSpace(string(out))
}

func queued() string { return slurmSays("squeue", "--noheader", "--array", "--format=%i") }

var submitted = regexp.MustCompile(`submitted Slurm job (\d+) with (\d+) tasks`)

func (p *process) job(t *testing.T) (id, tasks string) {
	t.Helper()
	eventually(t, "a submission", func() bool { return submitted.MatchString(p.stderr.String()) })
	match := submitted.FindStringSubmatch(p.stderr.String())
	return match[1], match[2]
}

// While the partition is down, tasks wait in the queue.
func partition(state string) { slurmSays("scontrol", "update", "PartitionName=main", "State="+state) }

// wrap puts a script in front of one of Slurm's commands, which the script calls as "$real".
// It stands for what one machine cannot show.
func wrap(t *testing.T, name, script string) {
	path, err := exec.LookPath(name)
	must(t, err)
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, name), fmt.Appendf(nil, "#!/bin/sh\nreal='%s'\n%s\n", path, script), 0o777))
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}
