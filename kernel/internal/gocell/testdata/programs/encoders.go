package main

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"text/template"
	"time"
)

type metres float64

func (m *metres) UnmarshalJSON(b []byte) error {
	var km float64
	err := json.Unmarshal(b, &km)
	*m = metres(km * 1000)
	runtime.GC()
	return err
}

func (m metres) MarshalJSON() ([]byte, error) { return json.Marshal(float64(m) / 1000) }
func (m metres) IsZero() bool                 { return m < 1 }
func (m metres) String() string               { return fmt.Sprint(float64(m), " m") }

type place struct{ x, y int }

var errNowhere = errors.New("nowhere")

func (p place) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%d/%d", p.x, p.y), nil }

func (p *place) UnmarshalText(b []byte) error {
	if _, err := fmt.Sscanf(string(b), "%d/%d", &p.x, &p.y); err != nil {
		return errNowhere
	}
	return nil
}

func (p place) GobEncode() ([]byte, error) { return p.MarshalText() }
func (p *place) GobDecode(b []byte) error  { return p.UnmarshalText(b) }

func (p *place) Scan(state fmt.ScanState, _ rune) error {
	word, _ := state.Token(true, nil)
	return p.UnmarshalText(word)
}

// An interface holds a value of each of these two itself, and not a pointer to it.
type (
	set     map[string]bool
	pointed struct{ to *int }
)

func (s set) MarshalJSON() ([]byte, error)     { return json.Marshal(len(s)) }
func (p pointed) MarshalJSON() ([]byte, error) { return json.Marshal(*p.to) }

type onlyByPointer int

func (*onlyByPointer) MarshalJSON() ([]byte, error) { return []byte(`"pointer"`), nil }

type tree struct {
	Name string
	Kids []*tree
}

func (t *tree) UnmarshalJSON(b []byte) error {
	type plain tree
	t.Name = "unnamed"
	return json.Unmarshal(b, (*plain)(t))
}

type shout string

func (s shout) MarshalXMLAttr(name xml.Name) (xml.Attr, error) {
	return xml.Attr{Name: name, Value: strings.ToUpper(string(s))}, nil
}

func (s *shout) UnmarshalXMLAttr(a xml.Attr) error { *s = shout(a.Value + "!"); return nil }

func (s shout) MarshalXML(e *xml.Encoder, start xml.StartElement) error {
	return e.EncodeElement(len(s), start)
}

func (s *shout) UnmarshalXML(d *xml.Decoder, start xml.StartElement) error {
	return d.DecodeElement((*string)(s), &start)
}

type stamp struct{ time.Time }

type road struct {
	Length metres `json:",omitzero"`
	Bends  []metres
	Spare  *metres
	Towns  map[place]metres
}

func show(text []byte, err error) { fmt.Println(string(text), err) }

func main() {
	var r road
	fmt.Println(json.Unmarshal([]byte(`{"Length": 2.5, "Bends": [1, 2], "Spare": 3, "Towns": {"1/2": 4}}`), &r), r.Length, r.Bends, *r.Spare, r.Towns)
	show(json.Marshal(r))
	show(json.Marshal(road{Length: 0.5}))
	show(json.Marshal(map[string]any{"r": &r, "p": place{5, 6}, "none": (*place)(nil)}))
	fmt.Println(json.Unmarshal([]byte(`{"Towns": {"x": 4}}`), &r) == errNowhere)
	var alone metres
	fmt.Println(json.NewDecoder(strings.NewReader("7")).Decode(&alone), alone)
	var embeds struct{ place }
	fmt.Println(json.Unmarshal([]byte(`"8/9"`), &embeds), embeds)

	mixed := struct {
		S set
		P pointed
		O onlyByPointer
		T stamp
	}{set{"a": true}, pointed{new(4)}, 1, stamp{time.Unix(0, 0).UTC()}}
	show(json.Marshal(mixed))
	show(json.Marshal(&mixed))

	var t tree
	fmt.Println(json.Unmarshal([]byte(`{"Kids": [{"Name": "a"}, {"Kids": [{}]}]}`), &t), t.Name, t.Kids[0].Name, t.Kids[1].Kids[0].Name)

	envelope := struct{ Data any }{&t}
	fmt.Println(json.Unmarshal([]byte(`{"Data": {"Name": "inside"}}`), &envelope), t.Name, envelope.Data == any(&t))
	pair := []any{&alone, &t}
	fmt.Println(json.Unmarshal([]byte(`[9, {"Name": "second"}]`), &pair), alone, t.Name)

	var raw bytes.Buffer
	encoder := json.NewEncoder(&raw)
	encoder.SetEscapeHTML(false)
	fmt.Print(encoder.Encode([]any{tree{Name: "<a>"}}), encoder.Encode(tree{Name: "<b>"}), raw.String())
	show(json.Marshal([]any{tree{Name: "<c>"}}))

	type edge struct {
		Kind shout `xml:"kind,attr"`
		Note shout
		At   place
	}
	show(xml.Marshal(edge{"rail", "long", place{1, 2}}))
	type named struct {
		XMLName xml.Name `xml:"town"`
		At      place
	}
	type holder struct{ First, Second any }
	show(xml.Marshal(holder{edge{Note: "x"}, &named{}}))
	show(xml.Marshal([]any{edge{}, named{}}))
	var e edge
	fmt.Println(xml.Unmarshal([]byte(`<edge kind="a"><Note>b</Note><At>3/4</At></edge>`), &e), e)

	var wire bytes.Buffer
	var back struct{ Stops []place }
	fmt.Println(gob.NewEncoder(&wire).Encode(struct{ Stops []place }{[]place{{1, 2}}}), gob.NewDecoder(&wire).Decode(&back), back)

	var page strings.Builder
	fmt.Println(template.Must(template.New("").Parse("{{.Length}}, {{.Bends}}, {{.Length.String}}")).Execute(&page, r), page.String())
	var scanned place
	fmt.Println(fmt.Sscan("10/11", &scanned))
	fmt.Println(scanned)
}
