package textfile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

func sampleOf(head string) []string {
	var sample []string
	filled := 0
	for line := range strings.Lines(head) {
		line = strings.TrimSuffix(line, "\n")
		sample = append(sample, line)
		if strings.TrimSpace(line) != "" {
			if filled++; filled == sampleLines {
				break
			}
		}
	}
	return sample
}

// Key is a column name in lower case, with underscores between its words.
func Key(title string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(title), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), "_")
}

// findHeader returns the number of the header's line. Words in a title or a
// comment can look like a header, so spaces and comments are tried last.
func (c *CSV) findHeader(sample []string, isHeader func([]string) bool) (int, bool) {
	marks := strings.TrimSuffix(c.possible, " ")
	for _, pass := range []struct {
		delimiters string
		comments   bool
	}{{marks, false}, {marks, true}, {c.possible[len(marks):], false}} {
		for i, line := range sample {
			if isComment(line) != pass.comments {
				if pass.comments && strings.TrimSpace(line) != "" {
					break // a comment below a row is no header
				}
				continue
			}
			for _, delimiter := range []byte(pass.delimiters) {
				titles := filledFields(line, delimiter)
				keys := make([]string, len(titles))
				for j, title := range titles {
					keys[j] = Key(title)
				}
				if len(keys) < 2 || !isHeader(keys) {
					continue
				}
				if !pass.comments && haveRowNames(sample[i+1:], delimiter, len(keys)) {
					keys, titles = slices.Insert(keys, 0, ""), slices.Insert(titles, 0, "")
				}
				if delimiter != ' ' && !pass.comments || nextRowSplits(sample[i+1:], delimiter, len(keys)) {
					all, _ := split(nil, line, delimiter)
					c.Header, c.Titles, c.delimiter, c.width, c.padded = keys, titles, delimiter, len(keys), len(all)
					return i + 1, true
				}
			}
		}
	}
	return 0, false
}

// haveRowNames recognises what R's write.table writes: each row starts with a name of its own, which has no heading.
func haveRowNames(rest []string, delimiter byte, headings int) bool {
	seen, last := map[string]bool{}, 0
	for i, line := range rest {
		fields := filledFields(line, delimiter)
		if len(fields) == 0 && isFilled(line) && strings.Count(line, `"`)%2 == 1 && i < len(rest)-1 {
			return false // its first field goes on in the next line, which is then no row
		}
		if len(fields) == 0 || isComment(line) || i == len(rest)-1 && len(seen) > 1 { // the sample's last line may be cut
			continue
		}
		// Without quotes, only rising numbers are sure, and not even those where a comma may be decimal.
		number, _ := strconv.Atoi(fields[0])
		if len(fields) != headings+1 || seen[fields[0]] || !strings.HasPrefix(strings.TrimSpace(line), `"`) && (number <= last || delimiter == ',') {
			return false
		}
		seen[fields[0]], last = true, number
	}
	return len(seen) > 0
}

// findNumberedRows is for write.table's header in unknown words, and returns the number of its line, or 0.
// Without quotes it is taken for a title if spaces part its words, or if the rows may be two ends and a weight.
func (c *CSV) findNumberedRows(sample []string) int {
	i := slices.IndexFunc(sample, isFilled)
	if i < 0 {
		return 0
	}
	quoted, rows := strings.TrimSpace(sample[i])[0] == '"', sample[i+1:]
	for _, delimiter := range []byte(c.possible) {
		titles, _ := split(nil, sample[i], delimiter)
		if len(titles) < 2 || delimiter == ' ' && !quoted || !haveRowNames(rows, delimiter, len(titles)) ||
			slices.ContainsFunc(titles, func(title string) bool { return title == "" || written.MatchString(title) }) {
			continue
		}
		mayBeEdge := func(row string) bool {
			fields := filledFields(row, delimiter)
			return isFilled(row) && len(fields) > 0 &&
				(strings.Trim(fields[0], "0123456789") != "" || !quoted && len(fields) == 3 && len(titles) == 2 && written.MatchString(fields[2]))
		}
		if !slices.ContainsFunc(rows, mayBeEdge) {
			c.Titles, c.delimiter, c.width = slices.Insert(titles, 0, ""), delimiter, len(titles)+1
			return i + 1
		}
	}
	return 0
}

func isFilled(line string) bool { return strings.TrimSpace(line) != "" && !isComment(line) }

// nextRowSplits tells a header from a sentence: the row below has as many fields.
func nextRowSplits(rest []string, delimiter byte, width int) bool {
	i := slices.IndexFunc(rest, isFilled)
	return i >= 0 && len(filledFields(rest[i], delimiter)) == width
}

// findRows takes the delimiter that splits most lines into the same number of
// fields, and returns how many lines come before the first row.
func (c *CSV) findRows(sample []string) int {
	c.delimiter = ','
	most := 0
	filled := slices.DeleteFunc(slices.Clone(sample), func(line string) bool { return !isFilled(line) })
	for _, delimiter := range []byte(c.possible) {
		rows := map[int]int{}
		for _, line := range sample {
			if width := len(filledFields(line, delimiter)); width > 1 && !isComment(line) {
				if rows[width]++; rows[width] > most {
					most, c.delimiter, c.width = rows[width], delimiter, width
				}
			}
		}
		if most > 0 && delimiter == ',' && 2*most >= len(sample) && (most == len(filled) || !areWeightedWords(filled)) {
			break // spaces in names or titles must not outvote a real delimiter
		}
	}
	return max(0, slices.IndexFunc(sample, func(line string) bool {
		width := len(filledFields(line, c.delimiter))
		return !isComment(line) && width > 1 && (c.delimiter != ' ' || width == c.width)
	}))
}

// areWeightedWords reports whether each line is two words and a number, in which case a comma is part of a name.
func areWeightedWords(lines []string) bool {
	return !slices.ContainsFunc(lines, func(line string) bool {
		words := strings.Fields(line)
		isDelimited := func(word string) bool { return strings.Trim(word, delimiters) != word }
		if len(words) != 3 || isDelimited(words[0]) && isDelimited(words[1]) || strings.Trim(words[1], delimiters) == "" {
			return true
		}
		_, err := strconv.ParseFloat(words[2], 64)
		return err != nil
	})
}

// Column returns the place of the first of these keys that the header has, or -1.
func (c *CSV) Column(keys ...string) int { return FindColumn(c.Header, keys...) }

// FindColumn is CSV.Column for a header that is still being judged.
func FindColumn(header []string, keys ...string) int {
	for _, key := range keys {
		if i := slices.Index(header, key); i >= 0 {
			return i
		}
	}
	return -1
}
