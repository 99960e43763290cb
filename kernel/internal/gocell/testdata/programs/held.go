// Encoders and templates see a cell's types inside interfaces, and pass over methods that only share a name with theirs.
package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	html "html/template"
	"strings"
	"text/template"
)

type (
	count int
	name  string
	town  struct {
		Name  name
		Extra any
		Next  *town
	}
	code    struct{ N int }
	inner   struct{ Held any }
	outer   struct{ inner }
	failure struct{ N int }
)

func (n name) String() string               { return "<" + string(n) + ">" }
func (c code) MarshalText() ([]byte, error) { return fmt.Append(nil, "c", c.N), nil }
func (f failure) Error() string             { return fmt.Sprint("failure ", f.N) }

type weight float64

func (w weight) IsZero(tolerance float64) bool { return float64(w) < tolerance }
func (w weight) Format() string                { return "heavy" }
func (w weight) Scan()                         {}

type element struct {
	Attribute any `xml:"a,attr"`
	Text      any `xml:",chardata"`
}

func show(text []byte, err error) { fmt.Println(string(text), err) }

func fill(text string, data any) {
	functions := template.FuncMap{"double": func(x any) int { return 2 * int(x.(count)) }}
	var page strings.Builder
	fmt.Println(template.Must(template.New("").Funcs(functions).Parse(text)).Execute(&page, data), page.String())
}

func main() {
	for _, held := range []any{count(3), name("n"), code{1}, &code{2}} {
		show(xml.Marshal([]*element{{held, held}}))
	}

	ring := &town{Name: "A", Extra: count(0)}
	ring.Next = ring
	data := map[string]any{"zero": count(0), "counts": []count{1, 2}, "town": ring, "outer": outer{inner{count(4)}}, "failure": failure{5}, "code": code{6}}
	fill(`{{if .zero}}some{{else}}none{{end}} {{range .counts}}{{.}}{{end}} {{len .counts}} {{eq .zero 0}} {{.failure}} {{.code}}`, data)
	fill(`{{.town.Name}} {{not .town.Extra}} {{.town.Next.Name}} {{double .outer.Held}} {{printf "%T %+v" .code .outer}}`, data)
	var page strings.Builder
	fmt.Println(html.Must(html.New("").Parse(`<p>{{.town.Name}}</p><script>f({{.code}}, {{.counts}})</script>`)).Execute(&page, data), page.String())
	fmt.Println(data["zero"] == any(count(0)), data["town"] == any(ring), ring.Extra == any(count(0)))

	road := struct{ Weight weight }{1.5}
	show(json.Marshal(road))
	fill("{{.Weight}}", road)
	fmt.Println(fmt.Sscan("2.5", &road.Weight))
}
