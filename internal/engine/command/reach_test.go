//go:build unix

package command

import (
	"os"
	"path/filepath"
	"testing"
)

func TestIdentityFollowsWrappersAndScripts(t *testing.T) {
	files := map[string]string{
		"bin/mine": "\x7fELF", "solver": "\x7fELF", "tools/inner": "\x7fELF", "tools/build/deep": "\x7fELF",
		"tuned.txt": "", "Main.class": "", "limits.toml": "", "log.txt": "", "unused.py": "",
		"run.sh":       "# not unused.py\necho started >> log.txt; mine $(cat tuned.txt); cat log.txt >&2",
		"tools/go":     "#!/bin/bash\nHERE=$(dirname \"$0\")\n\"$HERE/inner\" && cd $HERE/build && exec ./deep",
		"tools/short":  "#!/bin/sh\n\"${0%/*}/inner\"",
		"tools/outer":  "#!/usr/bin/env sh\n$(dirname $0)/go",
		"py/main.py":   "import sys, helper as h\nfrom pack.moves import swap\nrun(['./solver', 'limits.toml'])\nopen('log.txt', 'a')",
		"py/helper.py": "", "py/pack/__init__.py": "", "py/pack/moves.py": "from . import (\n  costs,\n)", "py/pack/costs.py": "",
		"module.py": "", "tuned.json": "", "my weights.npy": "",
		"data.py": "json.load(open('tuned.json'))\nnp.load(\"my weights.npy\")\nopen('log.txt', mode='a')\nopen('log.txt').read()",
	}
	for line, used := range map[string][]string{
		"nice -n 5 ./solver":                            {"solver"},
		"nice -n 5 mine":                                {"bin/mine"},
		"env A=1 nice mine":                             {"bin/mine"},
		"sh -c 'cat | mine --fast'":                     {"bin/mine"},
		"sh -c '$HOME/solver'":                          {"solver"},
		"sh -c 'date >> log.txt;./solver'":              {"solver"},
		"sh -c '~/solver'":                              {"solver"},
		"sh run.sh":                                     {"bin/mine", "tuned.txt"},
		"tools/short":                                   {"tools/inner"},
		"nice tools/outer":                              {"tools/go", "tools/inner", "tools/build/deep"},
		"env python3 data.py":                           {"tuned.json", "my weights.npy"},
		"env java Main":                                 {"Main.class"},
		"env python3 py/main.py":                        {"py/helper.py", "py/pack/__init__.py", "py/pack/moves.py", "py/pack/costs.py", "solver", "limits.toml"},
		"env python3 -c 'import module; module.main()'": {"module.py"},
	} {
		t.Run(line, func(t *testing.T) {
			dir := t.TempDir()
			t.Chdir(dir)
			t.Setenv("HOME", dir)
			t.Setenv("PATH", filepath.Join(dir, "bin")+":/usr/bin:/bin")
			for name, text := range files {
				must(t, os.MkdirAll(filepath.Dir(name), 0o777))
				must(t, os.WriteFile(name, []byte(text), map[bool]os.FileMode{true: 0o777, false: 0o666}[filepath.Ext(name) == ""]))
			}
			changes := func(name string) bool {
				before, err := Find(t.Context(), line, 0)
				must(t, err)
				must(t, os.WriteFile(name, []byte(files[name]+"\n"), 0))
				after, err := Find(t.Context(), line, 0)
				must(t, err)
				return before.Identity() != after.Identity()
			}
			for _, name := range used {
				if !changes(name) {
					t.Errorf("it does not cover %s", name)
				}
			}
			if changes("log.txt") || changes("unused.py") {
				t.Error("it covers a file that is written, or not used")
			}
		})
	}
}
