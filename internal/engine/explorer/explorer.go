// Package explorer is the browser's side of explore: the data of a view, and the
// script that draws it. Package chart fills in the data from results.
//
// A view is a still picture, its data as JSON, and the script, which is the same in every
// view. Where scripts run, the script puts the controls in the picture's place.
package explorer

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"math"
	"strconv"
	"strings"
)

// View is all that the script knows. types.js declares the same for it.
type View struct {
	Title     string     `json:"title"`
	Slider    Axis       `json:"slider"`
	Controls  []Axis     `json:"controls"` // the first tells the curves apart
	Instances []Instance `json:"instances"`
	Notes     []string   `json:"notes"`
}

// Axis is an axis of the experiment.
type Axis struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// Instance is a graph and what each method found in it.
type Instance struct {
	Name      string    `json:"name"`
	Points    [][2]int  `json:"points"` // y runs down the screen, and the longer side is Side
	Names     []string  `json:"names"`
	ShowNames bool      `json:"showNames"`
	Terminals []int     `json:"terminals"`
	Edges     [][2]int  `json:"edges"`
	Weights   []float64 `json:"weights"`
	Methods   []Method  `json:"methods"`
	// Methods share their trees and their new weights.
	Trees      [][]int     `json:"trees"`
	NewWeights [][]Rounded `json:"newWeights"`
	// The view opens with the method Best, and marks how its tree differs from that of Plain.
	Best  int `json:"best"`
	Plain int `json:"plain"`

	// Other problems than the plain one have some of these.
	Directed bool           `json:"directed,omitempty"`
	Roots    []int          `json:"roots,omitempty"`
	Groups   [][]int        `json:"groups,omitempty"`
	Remarks  map[int]string `json:"remarks,omitempty"` // by vertex: its prize, cost and groups
	Lone     map[int][]int  `json:"lone,omitempty"`    // by tree: its vertices without an edge
}

// Side is the longer side of the rectangle that holds an instance's points.
const Side = 2000

// None is the index of nothing.
const None = -1

// Method is the lightest run of one method on an instance.
type Method struct {
	Pipeline   string  `json:"pipeline"`
	Stop       int     `json:"stop"`    // on the slider, or None if the method lacks that axis
	Choices    []int   `json:"choices"` // on each control
	Runs       int     `json:"runs"`
	Cost       string  `json:"cost"`
	Gap        Rounded `json:"gap"`
	MeanGap    Rounded `json:"meanGap"`
	Tree       int     `json:"tree"`       // None if every run failed
	NewWeights int     `json:"newWeights"` // None if the builder saw the true weights
	Remark     string  `json:"remark"`     // why there is no tree, or no shading
}

// Rounded is a number that is sent with four digits, or as null if it is not finite.
type Rounded float64

// MarshalJSON implements json.Marshaler.
func (x Rounded) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(x), 'g', 4, 64), nil
}

//go:embed *.js style.css view.html
var files embed.FS

var (
	templates = template.Must(template.ParseFS(files, "view.html"))
	script    = "\n(() => {\n\"use strict\";\nconst STYLE = `" + read("style.css") + "`;\n" +
		read("elements.js") + read("curve.js") + read("network.js") + read("view.js") + "})();\n"
)

func read(name string) string {
	content, _ := files.ReadFile(name)                   // it is embedded
	return strings.ReplaceAll(string(content), "\r", "") // a browser drops them before it hashes the script
}

// ScriptSource lets this script run, and no other, as a script-src of a Content Security Policy.
func ScriptSource() string {
	sum := sha256.Sum256([]byte(script))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// Still is a picture for where scripts do not run.
type Still struct{ SVG, Description string }

// URL returns the picture as a data URL. JupyterLab takes an svg element out of an untrusted notebook, and leaves an img.
func (s Still) URL() template.URL {
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString([]byte(s.SVG)))
}

// HTML returns the view as a fragment for a notebook, and as a page of its own.
func (v *View) HTML(stills ...Still) (fragment, page string, err error) {
	data, err := json.Marshal(v) // it escapes <, so no name can end the script element
	if err != nil {
		return "", "", err
	}
	var inner, outer strings.Builder
	err = templates.ExecuteTemplate(&inner, "fragment", map[string]any{"Stills": stills, "Data": template.JS(data), "Script": template.JS(script)})
	if err == nil {
		err = templates.ExecuteTemplate(&outer, "page", map[string]any{"Title": v.Title, "Fragment": template.HTML(inner.String()), "ScriptSource": ScriptSource()})
	}
	return inner.String(), outer.String(), err
}
