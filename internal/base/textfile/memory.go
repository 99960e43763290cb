package textfile

import "fmt"

// What is read from a file may take freeMemory bytes, and more only in proportion to the file.
// Real data stays far below that, but a few megabytes of gzip can stand for many gigabytes.
const (
	freeMemory    = 256 << 20
	memoryPerByte = 100
)

var errMemory = fmt.Errorf("its content would take more than %d MiB of memory and %d times the file's size, which is the limit; if it is packed, unpack it first",
	freeMemory>>20, memoryPerByte)

// CheckMemory refuses to hold so many bytes for a file of that size.
func CheckMemory(bytes, fileSize int64) error {
	if bytes > freeMemory && bytes > memoryPerByte*fileSize {
		return errMemory
	}
	return nil
}

// Size returns the size of the file as it is stored. Of a stream, it is what has been read.
func (t *Text) Size() int64 { return max(t.size, t.packed.n) }
