// Package textfile reads text in the forms that editors and shells save it.
package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	mark = "\uFEFF"

	// invalid stands for a broken UTF-16 character. No UTF-8 text holds this
	// byte, so one check finds the faults of both encodings.
	invalid = 0xFF
)

// Decode returns data as UTF-8 with LF line ends and no byte-order mark. It
// accepts UTF-8 and UTF-16 of either byte order, each with or without a mark,
// and LF, CRLF or CR. It guesses no code page: the error names the first line
// that cannot be read, and never quotes it. Decode does not change data.
func Decode(data []byte) ([]byte, error) {
	if order := utf16Order(data); order != nil {
		data = fromUTF16(data, order)
	}
	data = bytes.TrimPrefix(data, []byte(mark))
	data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))

	number := 0
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, fmt.Errorf("line %d is not UTF-8 or UTF-16 text; save the file as plain text in UTF-8", number)
		}
	}
	return data, nil
}

// utf16Order returns the byte order of data, or nil if it is not UTF-16.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return binary.BigEndian
	}
	// Without a mark, ASCII gives UTF-16 away: each such character has a zero
	// on the same side. A stray zero in UTF-8 is too rare to pass for that.
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case max(zeros[0], zeros[1]) <= len(data)/8:
		return nil
	case zeros[0] > zeros[1]:
		return binary.BigEndian
	default:
		return binary.LittleEndian
	}
}

// fromUTF16 converts data up to its first broken character. The decoders in
// the standard library and x/text would replace that one silently.
func fromUTF16(data []byte, order binary.ByteOrder) []byte {
	text := make([]byte, 0, len(data)/2)
	for len(data) >= 2 {
		r := rune(order.Uint16(data))
		data = data[2:]
		if utf16.IsSurrogate(r) {
			if len(data) < 2 {
				return append(text, invalid)
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data))); r == utf8.RuneError {
				return append(text, invalid)
			}
			data = data[2:]
		}
		text = utf8.AppendRune(text, r)
	}
	if len(data) > 0 {
		return append(text, invalid)
	}
	return text
}
