package kernel_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/steinerbook/steinerbook/kernel"
)

func writeNotebook(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "n.ipynb")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

const oneCell = `{"nbformat": 4, "cells": [{"cell_type": "code", "source": "6 * 7"}]}`

func TestCheckFailsOnAChangedResult(t *testing.T) {
	path := writeNotebook(t, "\ufeff"+oneCell+"\r\n")
	if err := kernel.RunNotebook(t.Context(), path, kernel.NotebookOptions{Output: path}); err != nil {
		t.Fatal(err)
	}
	if err := kernel.RunNotebook(t.Context(), path, kernel.NotebookOptions{Check: true}); err != nil {
		t.Error(err)
	}
	stored, _ := os.ReadFile(path)
	edited := writeNotebook(t, strings.Replace(string(stored), "6 * 7", "6 * 8", 1))
	err := kernel.RunNotebook(t.Context(), edited, kernel.NotebookOptions{Check: true})
	if err == nil || !strings.Contains(err.Error(), "cell 1 (6 * 8) changed: output 1, line 1\n  stored: 42\n  now:    48") {
		t.Errorf("got %v", err)
	}
}

func TestAnInterruptedRunLeavesTheNotebook(t *testing.T) {
	path := writeNotebook(t, oneCell)
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	err := kernel.RunNotebook(ctx, path, kernel.NotebookOptions{Output: path})
	if now, _ := os.ReadFile(path); err == nil || string(now) != oneCell {
		t.Errorf("got %v and %s", err, now)
	}
}

func TestRefusalsComeBeforeAnyCellRuns(t *testing.T) {
	with := func(metadata string) string { return `{"nbformat": 4, "cells": [], "metadata": {` + metadata + `}}` }
	for want, c := range map[string]struct {
		content string
		options kernel.NotebookOptions
	}{
		"is in python":         {content: with(`"kernelspec": {"language": "python"}`)},
		"is in R":              {content: with(`"language_info": {"name": "R"}`)},
		`the kernel "python3"`: {content: with(`"kernelspec": {"name": "python3"}`)},
		".ipynb or .html file": {oneCell, kernel.NotebookOptions{Output: "out.pdf"}},
		"no let of that name":  {oneCell, kernel.NotebookOptions{Params: map[string]string{"runs": "2"}}},
	} {
		if err := kernel.RunNotebook(t.Context(), writeNotebook(t, c.content), c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRunPrintsTheErrorOfACellThatMayFail(t *testing.T) {
	path := writeNotebook(t, `{"nbformat": 4, "cells": [
		{"cell_type": "code", "source": "fmt.Println(1); panic(\"meant\")", "metadata": {"tags": ["raises-exception"]}},
		{"cell_type": "code", "source": "6 * 7"},
		{"cell_type": "code", "source": "panic(\"by mistake\")"}]}`)
	stdout, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	if err != nil {
		t.Fatal(err)
	}
	defer func(usual *os.File) { os.Stdout = usual }(os.Stdout)
	os.Stdout = stdout
	err = kernel.RunNotebook(t.Context(), path, kernel.NotebookOptions{})
	_ = stdout.Close()
	printed, _ := os.ReadFile(stdout.Name())
	if text := string(printed); !strings.HasPrefix(text, "1\n") || !strings.Contains(text, "panic: meant") || !strings.HasSuffix(text, "\n42\n") {
		t.Errorf("it printed %q", text)
	}
	if err == nil || !strings.Contains(err.Error(), "panic: by mistake") {
		t.Errorf("got %v", err)
	}
}
