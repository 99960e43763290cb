package toolkit

import (
	"encoding/binary"
	"errors"

	"github.com/steinerbook/steinerbook/solver/random"
)

// AppendBinary appends the state of the Kit's random choices to b. It never fails.
func (k *Kit) AppendBinary(b []byte) ([]byte, error) {
	b = binary.LittleEndian.AppendUint64(b, uint64(k.source))
	b = binary.LittleEndian.AppendUint64(b, uint64(k.ranks))
	for _, d := range k.draws {
		b = binary.LittleEndian.AppendUint64(b, uint64(d.n))
		b = binary.LittleEndian.AppendUint64(b, uint64(d.value))
	}
	if k.tied {
		return append(b, 1), nil
	}
	return append(b, 0), nil
}

// UnmarshalBinary makes the Kit go on with the random choices of the one whose
// AppendBinary gave data. The two must be of the same release.
func (k *Kit) UnmarshalBinary(data []byte) error {
	const pair = 16
	if len(data) < pair || len(data)%pair != 1 {
		return errors.New("this is not the state of a Kit")
	}
	word := binary.LittleEndian.Uint64
	k.source, k.ranks, k.draws = random.Source(word(data)), random.Source(word(data[8:])), k.draws[:0]
	for data = data[pair:]; len(data) > 1; data = data[pair:] {
		k.draws = append(k.draws, draw{int(word(data)), int(word(data[8:]))})
	}
	k.tied = data[0] == 1
	return nil
}
