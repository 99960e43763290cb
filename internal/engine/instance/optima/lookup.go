package optima

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"sync"
)

// Lookup returns the records of one instance as they are at the time, since its file too is read
// only when it is needed. A nil Lookup has none. As JSON it is the records.
type Lookup func(context.Context) ([]Record, error)

// Fixed returns a Lookup of the given records.
func Fixed(records ...Record) Lookup {
	return func(context.Context) ([]Record, error) { return records, nil }
}

// Records calls l, unless it is nil.
func (l Lookup) Records(ctx context.Context) ([]Record, error) {
	if l == nil {
		return nil, nil
	}
	return l(ctx)
}

// WithChecksums keeps the records that name their instance beyond doubt.
func (l Lookup) WithChecksums() Lookup {
	return func(ctx context.Context) (kept []Record, err error) {
		records, err := l.Records(ctx)
		for _, r := range records {
			if r.Checksum != "" {
				kept = append(kept, r)
			}
		}
		return kept, err
	}
}

// MarshalJSON implements json.Marshaler.
func (l Lookup) MarshalJSON() ([]byte, error) {
	records, err := l.Records(context.Background())
	if err != nil {
		return nil, err
	}
	return json.Marshal(records)
}

// UnmarshalJSON implements json.Unmarshaler.
func (l *Lookup) UnmarshalJSON(data []byte) error {
	var records []Record
	err := json.Unmarshal(data, &records)
	*l = Fixed(records...)
	return err
}

// In returns a Lookup of an instance's name in the files, in their order.
func In(files []*File, name string) Lookup {
	if len(files) == 0 {
		return nil
	}
	return func(ctx context.Context) (records []Record, err error) {
		for _, f := range files {
			table, err := f.Table(ctx)
			if err != nil && !errors.Is(err, ErrNoHeader) {
				return nil, err
			}
			records = append(records, table[Key(name)]...)
		}
		return records, nil
	}
}

// File is a table that is read again after it has been edited.
type File struct {
	Path      string
	Instances []string // as ReadFile takes them

	mu    sync.Mutex
	read  os.FileInfo
	table Table
}

// Table is ReadFile. It returns nil if Path is no regular file.
func (f *File) Table(ctx context.Context) (Table, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	info, err := os.Stat(f.Path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	if f.read == nil || !os.SameFile(info, f.read) || info.Size() != f.read.Size() || !info.ModTime().Equal(f.read.ModTime()) {
		table, err := ReadFile(ctx, f.Path, f.Instances...)
		if err != nil {
			return nil, err
		}
		f.read, f.table = info, table
	}
	return f.table, nil
}
