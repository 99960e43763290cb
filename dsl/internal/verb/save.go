package verb

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/steinerbook/steinerbook/internal/base/report"
	"github.com/steinerbook/steinerbook/internal/base/settings"
	"github.com/steinerbook/steinerbook/internal/engine/instance"
	"github.com/steinerbook/steinerbook/internal/engine/signature"
)

func init() {
	declare(&Verb{
		Signature: signature.Signature{
			Name:   "save",
			Help:   "Writes results, a view or a dataset to a file, in the format of its extension, and passes it on.",
			Params: []signature.Param{{Name: "path", Type: signature.Text, Required: true, Help: "the file"}},
		},
		Group: OfResults,
		Takes: Dataset | Results | Comparison | View,
		Check: func(_ Kind, args signature.Args) error {
			if args.Text("path") == "" {
				return errors.New("the path is empty")
			}
			return nil
		},
		Run: save,
	})
}

func save(ctx context.Context, in Thing, args signature.Args) (Thing, error) {
	path := args.Text("path")
	refusal := instance.CheckNoInput(originOf(in).inputs, path)
	var err error
	switch {
	case in.Dataset != nil && refusal != nil:
		return in, refusal
	case in.Dataset != nil:
		err = in.Dataset.Save(ctx, path)
	case refusal != nil: // it may have taken hours
		beside, err := saveBeside(in, path, "new")
		if err != nil {
			return in, refusal
		}
		return in, fmt.Errorf("%w. For now it is in %s", refusal, beside)
	case in.origin.interrupted && hasContent(path):
		beside, err := saveBeside(in, path, "partial")
		if err == nil {
			report.Warnf(ctx, "%s is kept as it is, since the run was interrupted; what it had by then is in %s", path, beside)
		}
		return in, err
	default:
		err = in.Go().(Saver).Save(path)
	}
	if err == nil && in.origin.interrupted {
		report.Warnf(ctx, "saved %s, with what the run had when it was interrupted", path)
	} else if err == nil {
		report.Notef(ctx, "saved %s", path)
	}
	return in, err
}

// hasContent is false for a device, and for the empty file that a shell or mktemp leaves.
func hasContent(path string) bool {
	info, err := os.Stat(settings.ExpandHome(path))
	return err == nil && info.Mode().IsRegular() && info.Size() > 0
}

// saveBeside saves to a free name such as results.partial-2.csv.gz, and returns it.
func saveBeside(in Thing, path, tag string) (string, error) {
	extension := filepath.Ext(path)
	if strings.EqualFold(extension, ".gz") {
		extension = filepath.Ext(strings.TrimSuffix(path, extension)) + extension
	}
	stem := strings.TrimSuffix(path, extension) + "." + tag
	if extension == "" {
		extension = ".csv" // or the tag would be one
	}
	beside := stem + extension
	for n := 2; hasContent(beside); n++ {
		beside = fmt.Sprintf("%s-%d%s", stem, n, extension)
	}
	return beside, in.Go().(Saver).Save(beside)
}
