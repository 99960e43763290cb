package evaluator

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"

	"github.com/steinerbook/steinerbook/kernel/internal/exchange"
	"github.com/steinerbook/steinerbook/stdlib/display"
)

// maxDisplayBytes keeps one value from freezing the browser.
const maxDisplayBytes = 32 << 20

// bundle gives each form the shape that Jupyter expects for its type: JSON, text or base64.
func bundle(forms display.MIMEMap) (exchange.Bundle, error) {
	shaped := display.MIMEMap{}
	for mime, form := range forms {
		content, isBytes := form.([]byte)
		_, isString := form.(string)
		switch {
		case strings.HasSuffix(mime, "json"):
			if isBytes && json.Valid(content) {
				form = json.RawMessage(content)
			}
		case isBytes:
			form = display.MakeData(mime, content).Data[mime]
		case !isString:
			form = fmt.Sprint(form)
		}
		if text, ok := form.(string); ok && mime == display.MIMETypeText && len(text) > exchange.MaxTextBytes {
			form = fmt.Sprintf("%s\n… cut at %d MiB", strings.ToValidUTF8(text[:exchange.MaxTextBytes], ""), exchange.MaxTextBytes>>20)
		}
		shaped[mime] = form
	}
	return marshalEach(shaped)
}

// rawSize is the least that a value takes as JSON, so that a huge one is refused before it is copied.
func rawSize(value any) int {
	if v := reflect.ValueOf(value); v.Kind() == reflect.String || v.Kind() == reflect.Slice {
		return v.Len()
	}
	return 0
}

func marshalEach(values display.MIMEMap) (exchange.Bundle, error) {
	encoded := exchange.Bundle{}
	for key, value := range values {
		var err error
		if rawSize(value) <= maxDisplayBytes {
			if encoded[key], err = json.Marshal(value); err != nil {
				return nil, fmt.Errorf("cannot show the value as %s: %w", key, err)
			}
		}
		if encoded[key] == nil || len(encoded[key]) > maxDisplayBytes {
			return nil, fmt.Errorf("cannot show the value: as %s it is over %d MiB; save it to a file", key, maxDisplayBytes>>20)
		}
	}
	return encoded, nil
}
