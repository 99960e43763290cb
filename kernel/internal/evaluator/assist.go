package evaluator

import (
	"regexp"
	"slices"
	"strings"

	"github.com/steinerbook/steinerbook/dsl"
	"github.com/steinerbook/steinerbook/kernel/internal/gocell"
	"github.com/steinerbook/steinerbook/kernel/internal/tex"
)

var texCommand = regexp.MustCompile(`\\([a-zA-Z]+)$`)

func (c *cells) complete(source string, cursor int) (matches []string, start, end int) {
	if typed := texCommand.FindStringSubmatch(source[:cursor]); typed != nil {
		return tex.Complete(typed[1]), cursor - len(typed[0]), cursor
	}
	cell := c.parse(source)
	if line, ok := cell.commandAt(cursor); ok {
		return completeCommand(line, source[line.start:cursor], cursor)
	}
	if c.isPipeline(cell) {
		return c.pipelines.Complete(cell.code, cursor)
	}
	matches, start, end = c.golang.Complete(cell.code, cursor)
	// Until its first |>, a pipeline looks like Go.
	if !strings.Contains(strings.TrimSpace(cell.code), "\n") && !strings.ContainsAny(cell.code, ":{") {
		more, from, to := c.pipelines.Complete(cell.code, cursor)
		if len(matches) == 0 {
			return more, from, to
		}
		if from == start && to == end {
			matches = append(slices.DeleteFunc(more, func(m string) bool { return slices.Contains(matches, m) }), matches...)
		}
	}
	return matches, start, end
}

func (cell cell) commandAt(cursor int) (command, bool) {
	for _, c := range cell.commands {
		if c.start <= cursor && cursor <= c.end && c.name != "?" {
			return c, true
		}
	}
	return command{}, false
}

func completeCommand(line command, typed string, cursor int) (matches []string, start, end int) {
	var candidates []string
	if words := strings.Split(typed, " "); len(words) == 1 {
		candidates = specialNames()
	} else if len(words) == 2 && line.name == "%source" {
		candidates, typed = gocell.StagesWithSource(), words[1]
	}
	matches = slices.DeleteFunc(candidates, func(name string) bool { return !strings.HasPrefix(name, typed) })
	return matches, cursor - len(typed), cursor
}

func (c *cells) inspect(source string, cursor int) (string, bool) {
	cell := c.parse(source)
	if line, ok := cell.commandAt(cursor); ok {
		s, known := findSpecial(line.name)
		return s.name + " " + s.arguments + "\n\n" + s.help, known
	}
	if !c.isPipeline(cell) {
		if help, found := c.golang.Inspect(cell.code, cursor); found {
			return help, true
		}
	}
	return c.pipelines.Inspect(cell.code, cursor)
}

func (c *cells) status(source string) gocell.Status {
	cell := c.parse(source)
	switch {
	case strings.TrimSpace(cell.code) == "" && !cell.forcedPipeline:
		return gocell.Complete
	case !c.isPipeline(cell):
		return gocell.IsComplete(cell.code)
	case strings.TrimSpace(cell.code) != "" && dsl.IsComplete(cell.code):
		return gocell.Complete
	}
	return gocell.Incomplete
}
