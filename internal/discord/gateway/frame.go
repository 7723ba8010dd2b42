package gateway

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/gorilla/websocket"
)

// The layout of a WebSocket frame, from RFC 6455 section 5.2.
const (
	finalBit     = 0x80 // in the first byte
	kindBits     = 0x0f
	maskBit      = 0x80 // in the second byte
	lengthBits   = 0x7f
	shortPayload = 125 // the longest that the second byte can state
	length16     = 126 // the length follows in two bytes
	length64     = 127 // the length follows in eight
	maskSize     = 4
)

var (
	errHugeFrame  = errors.New("the gateway sent a frame of over a gigabyte")
	errSplitFrame = errors.New("discordgo wrote part of a frame")
)

// frame is the header of a WebSocket frame.
type frame struct {
	kind           int
	final, masked  bool
	header, length int // in bytes
}

// payload is the envelope of a gateway message.
type payload struct {
	Op   int             `json:"op"`
	Data json.RawMessage `json:"d"`
}

// peekFrame reads a header through peek, which returns the first n bytes.
func peekFrame(peek func(n int) ([]byte, error)) (frame, error) {
	b, err := peek(2)
	if err != nil {
		return frame{}, err
	}
	f := frame{kind: int(b[0] & kindBits), final: b[0]&finalBit != 0, masked: b[1]&maskBit != 0, header: 2}
	length := uint64(b[1] & lengthBits)
	switch length {
	case length16:
		f.header += 2
	case length64:
		f.header += 8
	}
	if length > shortPayload {
		if b, err = peek(f.header); err != nil {
			return frame{}, err
		}
		length = 0
		for _, digit := range b[2:] {
			length = length<<8 | uint64(digit)
		}
	}
	if length > math.MaxInt32/2 {
		return frame{}, errHugeFrame
	}
	if f.masked {
		f.header += maskSize
	}
	f.length = int(length)
	return f, nil
}

func (f frame) size() int { return f.header + f.length }

// body returns the content of the whole frame in data, unmasked.
func (f frame) body(data []byte) []byte {
	if !f.masked {
		return data[f.header:]
	}
	return mask(data[f.header:], data[f.header-maskSize:f.header])
}

// payload decodes the frame in data. Anything but JSON text comes back as
// opcode 0, an event, which is none of the link's business.
func (f frame) payload(data []byte) payload {
	var p payload
	if f.kind != websocket.TextMessage || json.Unmarshal(f.body(data), &p) != nil {
		return payload{}
	}
	return p
}

// closeCode decodes the close frame in data.
func (f frame) closeCode(data []byte) closeCode {
	if f.length < 2 {
		return websocket.CloseNoStatusReceived
	}
	return closeCode(binary.BigEndian.Uint16(f.body(data)))
}

// closeFrame returns a client's close frame.
func closeFrame(code closeCode) []byte {
	body := websocket.FormatCloseMessage(int(code), "")
	key := binary.BigEndian.AppendUint32(nil, rand.Uint32())
	header := append([]byte{finalBit | websocket.CloseMessage, maskBit | byte(len(body))}, key...)
	return append(header, mask(body, key)...)
}

// mask masks or unmasks a copy of data.
func mask(data, key []byte) []byte {
	out := make([]byte, len(data))
	for i, b := range data {
		out[i] = b ^ key[i%maskSize]
	}
	return out
}
