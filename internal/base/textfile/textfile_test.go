package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/steinerbook/steinerbook/internal/testkit/expect"
	"github.com/steinerbook/steinerbook/internal/testkit/memcap"
)

func TestDecoding(t *testing.T) {
	const want = "é\n€\n"
	for name, saved := range map[string]string{
		"UTF-8":        want,
		"BOM and CRLF": "\ufeffé\r\n€\r\n",
		"CR":           "é\r€\r",
		"Windows-1252": "\xe9\r\n\x80\r\n\x1a",
		"UTF-16LE":     "\xff\xfe\xe9\x00\n\x00\xac\x20\n\x00",
		"UTF-16BE":     "\x00\xe9\x00\n\x20\xac\x00\n",
		"UTF-32LE":     "\xff\xfe\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00\xac\x20\x00\x00\n\x00\x00\x00",
		"bzip2":        "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x46\x60\x07\xd5\x00\x00\x02\xc0\x55\x00\x10\x10\x00\x00\x24\x08\x00\x10\x00\x20\x00\x30\xc0\x08\x61\xa4\x80\x1d\x85\xdc\x91\x4e\x14\x24\x11\x98\x01\xf5\x40",
	} {
		// A byte at a time, so that every character and line end is split between reads.
		text, err := New(t.Context(), iotest.OneByteReader(strings.NewReader(saved)), "f")
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got, err := io.ReadAll(text); err != nil || string(got) != want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestLongTextSurvivesBufferEdges(t *testing.T) {
	text, _ := New(t.Context(), strings.NewReader(strings.Repeat("a€\xe9\r\n", 20_000)), "f")
	if got, err := io.ReadAll(text); err != nil || string(got) != strings.Repeat("a€é\n", 20_000) {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
}

func TestReadFileNamesTheFileAndCause(t *testing.T) {
	memcap.Run(t, 64, func() {
		dir := t.TempDir()
		huge := filepath.Join(dir, "huge")
		if err := errors.Join(os.WriteFile(huge, nil, 0o666), os.Truncate(huge, MaxWhole+1)); err != nil {
			t.Fatal(err)
		}
		for path, cause := range map[string]string{dir: "it is a folder", huge: "limit of 256 MiB", huge + "r": "cannot read"} {
			if _, err := ReadFile(t.Context(), path); err == nil || !strings.Contains(err.Error(), cause) || strings.Count(err.Error(), path) != 1 {
				t.Errorf("%s: got %v", path, err)
			}
		}
	})
}

func TestAProgramInACodePageGetsANote(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte("sph\nplot(title = \"R\xe9sum\xe9\")\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	ctx, notes := expect.Notes(t.Context())
	if _, err := ReadFile(ctx, path); err != nil || !strings.Contains(notes.String(), `f:2: the file is not in UTF-8, and is read as Windows-1252; if "Résumé" is wrong`) {
		t.Errorf("got %v and the note %q", err, notes.String())
	}
}

func firstIsX(keys []string) bool { return keys[0] == "x" }

func TestNumbers(t *testing.T) {
	const refused = -1
	for _, c := range []struct {
		table, field string
		want         float64
	}{
		{"x,y", "1.234", 1.234}, {"x,y", "2,50", 2.5}, {"x,y", "1,234", refused}, {"x,y\n1.5,2", "1,234", 1234},
		{"x;y", "1,234", 1.234}, {"x;y", "1.234", 1.234}, {"x;y\n1,5;2", "1.234", 1234}, {"x;y\n1,5;2", "0.234", 0.234},
		{"x\ty", "1,234", refused}, {"x\ty\n1,5\t2", "1,234", 1.234}, {"x;y", "1,5e3", 1500},
		{"x;y\n1,5;2.5", "1.234", refused}, {"x;y\na;5\nb;2.000", "2.000", refused}, {"x;y\n1;5.250\n2;2.000", "2.000", 2},
		{"x,y\n\"1,5\",2.5", "1.234", 1.234}, {"x;y\na;1.234.567", "2.000", 2000}, {"x;y\n192.168.100.200;2.000", "2.000", 2},
		{"x,y", "1,234,567", 1234567}, {"x;y", "1.234.567", 1234567}, {"x;y", "1.234,5", 1234.5}, {"x,y", "1,234.5", 1234.5},
		{"x;y", "1\u00a0234,5", 1234.5}, {"x;y", "1'234.5", 1234.5}, {"x;y", "−2,5", -2.5},
		{"x,y\n1.234,\"1,5\"", "1.234", refused}, {"x;y\n1.234;1,5\n2.345;ferry\n3.456;bus", "1.234", 1.234}, {"x,y", "１２．５", 12.5},
		{"x;y", "1,234,5", refused}, {"x;y", "", refused}, {"x;y", ",", refused}, {"x;y", "1 2", refused}, {"x;y", "3%", refused},
	} {
		table, err := NewCSV(strings.NewReader(c.table), "f", firstIsX)
		if err != nil {
			t.Fatal(err)
		}
		got, err := table.Number(c.field)
		if err != nil {
			got = refused
		}
		if got != c.want {
			t.Errorf("%q in %q: got %v, %v", c.field, c.table, got, err)
		}
	}
}

func TestFormatCost(t *testing.T) {
	for x, want := range map[float64]string{0.30000000000000004: "0.3", 1<<53 - 1: "9007199254740991", 2e-9: "0.000000002"} {
		if got := FormatCost(x); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFormulasAreWrittenAsText(t *testing.T) {
	var out strings.Builder
	_ = NewCSVWriter(&out).Write("=1+1", "-2.5", "@a", "-a", "'=b", "'c", "d;=e")
	if want := "'=1+1,-2.5,'@a,'-a,''=b,'c,\"d;=e\"\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestWrittenFieldsAreReadBack(t *testing.T) {
	field := rapid.StringOf(rapid.RuneFrom([]rune("a1 ,;\t\n\"'=-#é\u00a0")))
	rapid.Check(t, func(t *rapid.T) {
		want := []string{field.Draw(t, "first"), field.Draw(t, "second"), "last"}
		var out strings.Builder
		w := NewCSVWriter(&out)
		_, _ = w.Write("x", "y", "z"), w.Write(want...)
		table, err := NewCSV(strings.NewReader(out.String()), "f", firstIsX)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := table.Next(); err != nil || !slices.Equal(got, want) || table.Line() != 2 {
			t.Fatalf("got %q, %v from %q", got, err, out.String())
		}
	})
}

func TestTheRestOfAQuotedFieldIsNoRowName(t *testing.T) {
	table, err := NewCSV(strings.NewReader("x,y,z\n\"\n\"\",a\",,last\n"), "f", firstIsX)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := table.Next(); err != nil || !slices.Equal(got, []string{"\n\",a", "", "last"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWhatPacksTooWellIsRefusedBeforeItIsParsed(t *testing.T) {
	unpack := func(mebibytes int) (int64, error) {
		var member bytes.Buffer
		w := gzip.NewWriter(&member)
		_, _ = w.Write(bytes.Repeat([]byte("ab"), 1<<19))
		_ = w.Close()
		r, err := Unpack(bytes.NewReader(bytes.Repeat(member.Bytes(), mebibytes)), MaxSize)
		if err != nil {
			t.Fatal(err)
		}
		return io.Copy(io.Discard, r)
	}
	if n, err := unpack(9); n != 9<<20 || err != nil {
		t.Errorf("a small file gave %d bytes and %v", n, err)
	}
	n, err := unpack(100)
	if expect.Error(t, err, "more than 250 times its size"); n > 8<<20 {
		t.Errorf("%d bytes were handed on", n)
	}
}
