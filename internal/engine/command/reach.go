package command

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/settings"
)

// maxScript is the size past which a file is not searched for the names of others.
const maxScript = 1 << 20

var (
	// written is a file that a shell writes, and so no input.
	written   = regexp.MustCompile(`(?:>+|\btee\s+(?:-a\s)?)\s*&?[^\s;|&]+`)
	comment   = regexp.MustCompile(`(?m)(?:^|\s)#(?:[^!\n].*)?$`)
	shellLine = regexp.MustCompile(`\A#!.*\b(?:ba|da|k|z)?sh\b`)
	quoted    = regexp.MustCompile(`\A#!.*|"[^"\n]*"|'[^'\n]*'`)
	// opened is a file that a script reads, unless its third part is a mode for writing.
	opened  = regexp.MustCompile(`(?i)(?:open|read|load|source)[\w.]*\(\s*(?:"([^"\n]+)"|'([^'\n]+)')(\s*,\s*(?:\w+\s*=\s*)?["'][rbt]?[wax+>][bt+]*["'])?`)
	imports = regexp.MustCompile(`(?m)\b(?:from\s+([\w.]+)\s+)?import\s+(\([^)]*|[\w., ]+|\*)`)

	scriptExtensions   = strings.Fields(".sh .bash .bat .cmd .py .r .jl .pl .rb .js .lua")
	codeExtensions     = strings.Fields(".jar .class .so .dylib .dll .pyd .exe")
	settingsExtensions = strings.Fields(".ini .cfg .conf .toml .yaml .yml .set")
)

// names returns what could be a file's name in the line: a word, or a part of one, as in --config=a.ini and sh -c './a | ./b'.
func (c *Command) names() []string {
	names := []string{c.Path}
	for i, word := range c.Words[1:] {
		parts := partsOf(written.ReplaceAllString(word, ""))
		if c.Words[i] == "-m" { // a Python module
			parts = append(parts, strings.ReplaceAll(word, ".", "/")+".py")
		}
		for _, name := range append(parts, word) {
			if strings.Trim(name, "/") != "" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func partsOf(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t\r\n=,:;|&<>()'\"", r) })
}

// trail follows a line to the files that it uses without naming them.
type trail struct {
	dir     string
	seen    map[string]bool
	reached []string
}

// reach returns the paths of the programs that wrappers such as timeout find
// on the PATH, and of what scripts name or import, however deep.
func (c *Command) reach() []string {
	t := &trail{dir: c.Dir, seen: map[string]bool{}}
	names := c.names()
	for _, name := range names {
		t.seen[within(c.Dir, name)] = true
	}
	for _, name := range names {
		t.follow(within(c.Dir, name))
		t.addProgram(name)
		for _, spelled := range []string{expand(name), strings.TrimPrefix(name, "@"), strings.ReplaceAll(name, ".", "/") + ".class"} {
			if path := within(c.Dir, spelled); isFile(path) {
				t.add(path)
			}
		}
	}
	t.addImports(strings.Join(c.Words, "\n"), c.Dir) // as in python3 -c
	return t.reached
}

func (t *trail) add(path string) {
	if !t.seen[path] && len(t.reached) <= maxFiles {
		t.seen[path], t.reached = true, append(t.reached, path)
		t.follow(path)
	}
}

func (t *trail) addProgram(name string) {
	if filepath.Base(name) != name {
		return
	}
	if path, err := exec.LookPath(name); err == nil {
		t.add(path)
	}
}

// follow adds what a script names. Only a shell's shows which files it writes, so of others no data is taken but what it opens to read.
func (t *trail) follow(path string) {
	path, err := filepath.EvalSymlinks(path)
	if err != nil || isOfSystem(path) {
		return
	}
	script := readScript(path)
	text := comment.ReplaceAllString(script, "")
	isShell := shellLine.MatchString(script) || hasExtension(path, []string{".sh", ".bash", ".bat", ".cmd"})
	var inputs, outputs []string
	if isShell {
		outputs = partsOf(strings.Join(written.FindAllString(text, -1), " "))
	} else {
		t.addImports(text, filepath.Dir(path))
		for _, call := range opened.FindAllStringSubmatch(text, -1) {
			if name := call[1] + call[2]; call[3] == "" {
				inputs = append(inputs, name)
			} else {
				outputs = append(outputs, name)
			}
		}
		text = strings.Join(quoted.FindAllString(text, -1), " ")
	}
	names := append(partsOf(strings.ReplaceAll(text, "`", " ")), inputs...)
	folders := []string{t.dir, filepath.Dir(path)}
	for i, name := range names {
		if i > 0 && names[i-1] == "cd" {
			folders = append(folders, meanings(name, folders[:2])...)
		}
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		if slices.Contains(outputs, name) {
			continue
		}
		t.addProgram(name)
		for _, named := range meanings(name, folders) {
			if isFile(named) && (isShell || slices.Contains(inputs, name) || isCode(named) || hasExtension(named, settingsExtensions)) {
				t.add(named)
			}
		}
	}
}

// meanings returns the paths that a script may mean by a name. What is before its
// first slash may be a variable, as in $HERE/mine, or the end of $(dirname "$0").
func meanings(name string, folders []string) (paths []string) {
	spellings := []string{expand(name)}
	if first, rest, found := strings.Cut(name, "/"); found && (first == "" || first[0] == '$') {
		spellings = append(spellings, strings.TrimPrefix(rest, "*}/")) // ${0%/*}
	}
	for _, folder := range folders {
		for _, spelled := range spellings {
			paths = append(paths, within(folder, spelled))
		}
	}
	return paths
}

// addImports adds the Python modules that a text imports from its own folder or from the current one.
func (t *trail) addImports(text, folder string) {
	for _, match := range imports.FindAllStringSubmatch(text, -1) {
		from := match[1]
		folders := []string{folder, t.dir}
		if dots := len(from) - len(strings.TrimLeft(from, ".")); dots > 0 {
			folders = []string{filepath.Join(folder, strings.Repeat("../", dots-1))}
		}
		for _, name := range partsOf(match[2]) {
			for _, module := range folders {
				for part := range strings.FieldsFuncSeq(from+"."+name, func(r rune) bool { return r == '.' }) {
					t.addModule(module, part)
					module = filepath.Join(module, part)
				}
			}
		}
	}
}

// addModule adds a module, compiled or not, or the start of a package.
func (t *trail) addModule(folder, name string) {
	if start := filepath.Join(folder, name, "__init__.py"); isFile(start) {
		t.add(start)
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), name+".") && hasExtension(entry.Name(), []string{".py", ".so", ".pyd"}) {
			t.add(filepath.Join(folder, entry.Name()))
		}
	}
}

// readScript returns "" for any other file.
func readScript(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxScript {
		return ""
	}
	text, err := os.ReadFile(path)
	if err != nil || !bytes.HasPrefix(text, []byte("#!")) && !hasExtension(path, scriptExtensions) {
		return ""
	}
	return string(text)
}

func expand(name string) string { return settings.ExpandHome(os.ExpandEnv(name)) }

func within(folder, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(folder, name)
}

// isFile leaves out the kernel's, such as /proc/cpuinfo, which change by themselves.
func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && !isUnder(path, "/proc/", "/sys/", "/dev/")
}

func isCode(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&0o111 != 0 || hasExtension(path, scriptExtensions) || hasExtension(path, codeExtensions)
}

func isOfSystem(path string) bool {
	return isUnder(path, "/bin/", "/sbin/", "/usr/bin/", "/usr/sbin/", "/usr/lib/", "/usr/share/", "/etc/")
}

func isUnder(path string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path, folder) })
}

func hasExtension(path string, extensions []string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}
