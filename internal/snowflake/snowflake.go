// Package snowflake holds Discord's IDs as numbers, which compare and hash
// faster than the strings they travel as.
package snowflake

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

const (
	epochMillis = 1420070400000 // the first moment of 2015
	timeShift   = 22
)

// ID names a server, channel, role, user or message. Zero means none. It is
// signed because that is what SQL databases store, and a string in JSON.
type ID int64

// Parse reads an ID written in decimal digits.
func Parse(s string) (ID, error) {
	n, err := strconv.ParseUint(s, 10, 63)
	if err != nil || n == 0 {
		return 0, fmt.Errorf("%.40q is not a Discord ID", strings.Clone(s)) // so that s can stay on the stack
	}
	return ID(n), nil
}

// From reads an ID that Discord sent. An empty or malformed one is zero.
func From(s string) ID {
	if s == "" {
		return 0
	}
	id, _ := Parse(s)
	return id
}

// FromAll applies From to a list.
func FromAll(list []string) []ID {
	ids := make([]ID, len(list))
	for i, s := range list {
		ids[i] = From(s)
	}
	return ids
}

// At returns the lowest ID that Discord could have made at t.
func At(t time.Time) ID { return ID(t.UnixMilli()-epochMillis) << timeShift }

// Time returns when Discord made the ID.
func (id ID) Time() time.Time { return time.UnixMilli(int64(id>>timeShift) + epochMillis) }

// Shard returns which of count shards receives the events of server id.
func (id ID) Shard(count int) int { return int(int64(id>>timeShift) % int64(count)) }

// String returns the ID in decimal digits.
func (id ID) String() string { return strconv.FormatInt(int64(id), 10) }

// MarshalText writes the ID in decimal digits.
func (id ID) MarshalText() ([]byte, error) { return strconv.AppendInt(nil, int64(id), 10), nil }

// UnmarshalText reads what MarshalText wrote. Empty text is zero.
func (id *ID) UnmarshalText(text []byte) (err error) {
	if s := string(text); s == "" || s == "0" {
		*id = 0
	} else {
		*id, err = Parse(s)
	}
	return err
}
