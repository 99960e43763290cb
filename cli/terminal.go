package cli

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/steinerbook/steinerbook/internal/base/atomicfile"
	"github.com/steinerbook/steinerbook/stdlib/chart"
	"github.com/steinerbook/steinerbook/stdlib/display"
)

// terminal shows the values of a program on standard output. It has no Go names.
type terminal struct{}

func (terminal) Show(_ context.Context, value any) (err error) {
	text, extension, picture := formOf(value)
	if extension != "" {
		if text, err = saveToNewFile(extension, picture); err != nil {
			return err
		}
	}
	if len(text) == 0 || text[len(text)-1] != '\n' {
		text += "\n"
	}
	_, err = os.Stdout.WriteString(text)
	return err
}

func (terminal) Lookup(string) (any, []string, bool) { return nil, nil, false }
func (terminal) Names() []string                     { return nil }

var pictureTypes = [][2]string{
	{display.MIMETypeSVG, "svg"}, {display.MIMETypePNG, "png"}, {display.MIMETypeJPEG, "jpg"}, {display.MIMETypePDF, "pdf"},
}

// formOf returns a value as text or, with the extension of its file, as a picture.
func formOf(value any) (text, extension string, picture []byte) {
	switch value := value.(type) {
	case *chart.Explorer:
		return "", "html", []byte(value.Document())
	case display.SVGer:
		return "", "svg", []byte(value.SVG())
	case display.Data:
		for _, kind := range pictureTypes {
			if content := value.Data[kind[0]]; content != nil {
				return "", kind[1], fmt.Appendf(nil, "%s", content)
			}
		}
		text, _ = value.Data[display.MIMETypeText].(string)
		return text, "", nil
	}
	return fmt.Sprint(value), "", nil
}

func saveToNewFile(extension string, picture []byte) (string, error) {
	path, err := atomicfile.WriteNew(func(n int) string { return fmt.Sprintf("plot-%d.%s", n, extension) }, func(w io.Writer) error {
		_, err := w.Write(picture)
		return err
	})
	if err != nil {
		return "", fmt.Errorf("%w; save(\"…\") puts the picture elsewhere", err)
	}
	return path, nil
}
