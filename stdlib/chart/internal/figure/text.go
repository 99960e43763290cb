package figure

import (
	"image/color"
	"math"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// face is a size, weight and colour of Liberation Sans. gonum/plot carries
// that font, it has Greek, and browsers without it have Arial's equal widths.
type face struct {
	size  vg.Length
	bold  bool
	color color.NRGBA
}

var (
	titleFace = face{size: 12, bold: true, color: ink}
	panelFace = face{size: 9.5, bold: true, color: ink}
	labelFace = face{size: 10, color: ink}
	tickFace  = face{size: 9, color: ink}
	noteFace  = face{size: 8, color: muted}
)

func (f face) font() font.Face {
	descriptor := font.Font{Typeface: "Liberation", Variant: "Sans"}
	if f.bold {
		descriptor.Weight = xfont.WeightBold
	}
	return font.DefaultCache.Lookup(descriptor, f.size)
}

func (f face) lineHeight() vg.Length { return 1.25 * f.size }

func (f face) width(s string) vg.Length {
	fnt := f.font()
	width := fnt.Width(s)
	for _, r := range s {
		if !hasGlyph(fnt, r) {
			width += f.size / 2 // a browser takes it from another font, often a wider one
		}
	}
	return width
}

func hasGlyph(fnt font.Face, r rune) bool {
	if r < unicode.MaxASCII {
		return true
	}
	index, err := fnt.Face.GlyphIndex(nil, r)
	return err == nil && index != 0
}

// drawable puts a box for each character that the font lacks, where no browser can supply it.
func drawable(fnt font.Face, s string) string {
	return strings.Map(func(r rune) rune {
		if r > 0xffff || !hasGlyph(fnt, r) {
			return '□'
		}
		return r
	}, s)
}

// restyle gives one of gonum's text styles this face.
func (f face) restyle(style *text.Style) {
	style.Font, style.Color, style.Handler = f.font().Font, f.color, plot.DefaultTextHandler
}

// printable turns what XML forbids, or a line cannot hold, into spaces.
// strings.Map also replaces bytes that are not UTF-8.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, s)
}

// block is text that has been broken into lines.
type block struct {
	face  face
	lines []string
}

// nameLines is the most lines of a name. It is high, since two methods may differ anywhere in theirs.
const nameLines = 12

// wrap breaks s into at most maxLines lines. If it is too long even so, the
// last line shows its end, which is where the names of a sweep differ.
func (f face) wrap(s string, width vg.Length, maxLines int) block {
	b := block{face: f}
	for rest := []rune(strings.TrimSpace(printable(s))); len(rest) > 0; {
		n := f.fitting(rest, width)
		if n < len(rest) && len(b.lines) == maxLines-1 {
			b.lines = append(b.lines, f.elide(rest, width, maxLines == 1))
			break
		}
		n = breakBefore(rest, n)
		b.lines = append(b.lines, strings.TrimSpace(string(rest[:n])))
		for rest = rest[n:]; len(rest) > 0 && rest[0] == ' '; {
			rest = rest[1:]
		}
	}
	return b
}

// fitting returns how many runes from the start fit in width, and at least one.
func (f face) fitting(runes []rune, width vg.Length) int {
	// No line holds more than this, so a huge name costs no more than a long one.
	runes = runes[:min(len(runes), int(6*max(width, 0)/f.size)+1)]
	if f.width(string(runes)) <= width {
		return len(runes)
	}
	low, high := 1, len(runes)
	for low+1 < high {
		if middle := (low + high) / 2; f.width(string(runes[:middle])) <= width {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// breakBefore moves a break after n runes back to before a unit or a stage, to a space, or else to a separator.
func breakBefore(runes []rune, n int) int {
	if n == len(runes) {
		return n
	}
	for i := n; i > n/2; i-- {
		if i+1 < len(runes) && runes[i] == ' ' && (runes[i+1] == '(' || runes[i+1] == '|') {
			return i
		}
	}
	for i := n; i > n/3; i-- {
		if runes[i] == ' ' {
			return i
		}
	}
	for i := n; i > n/3; i-- {
		if strings.ContainsRune("_(/-,", runes[i-1]) {
			return i
		}
	}
	return n
}

func (f face) elide(runes []rune, width vg.Length, keepStart bool) string {
	start := "…"
	if keepStart {
		start = string(runes[:f.fitting(runes, width/2-f.size)]) + start
	}
	n := 0
	for n < len(runes) && n < 500 && f.width(start+string(runes[len(runes)-n-1:])) <= width {
		n++
	}
	return start + string(runes[len(runes)-n:])
}

// line is s on one line of at most the given width.
func (f face) line(s string, width vg.Length) block { return f.wrap(s, width, 1) }

func (b block) String() string { return strings.Join(b.lines, "\n") }

func (b block) height() vg.Length { return vg.Length(len(b.lines)) * b.face.lineHeight() }

func (b block) width() (width vg.Length) {
	for _, line := range b.lines {
		width = max(width, b.face.width(line))
	}
	return width
}

// The share of a line's width that lies left of its anchor.
const (
	alignLeft   vg.Length = 0
	alignCenter vg.Length = 0.5
)

// draw hangs the block from top.
func (b block) draw(c vg.Canvas, top vg.Point, align vg.Length) {
	c.SetColor(b.face.color)
	for i, line := range b.lines {
		baseline := top.Y - vg.Length(i)*b.face.lineHeight() - 0.96*b.face.size
		c.FillString(b.face.font(), vg.Point{X: top.X - align*b.face.width(line), Y: baseline}, line)
	}
}

func (b block) drawCentered(c vg.Canvas, center vg.Point) {
	b.draw(c, vg.Point{X: center.X, Y: center.Y + b.height()/2}, alignCenter)
}

// drawUpwards centres the block on left, reading from bottom to top.
func (b block) drawUpwards(c vg.Canvas, left vg.Point) {
	c.Push()
	c.Translate(left)
	c.Rotate(math.Pi / 2)
	b.draw(c, vg.Point{}, alignCenter)
	c.Pop()
}
