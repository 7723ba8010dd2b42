package textfile_test

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/rankgate/rankgate/internal/text/textfile"
)

func encode(t *testing.T, e encoding.Encoding, text string) []byte {
	t.Helper()
	data, err := e.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestEveryFormGivesTheSameText(t *testing.T) {
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":           unicode.UTF8,
		"UTF-8 marked":    unicode.UTF8BOM,
		"UTF-16LE":        unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16LE marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":        unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16BE marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	} {
		for _, want := range []string{"", "a", "一: Modérateur 🛡\n\nrank: 3 \uFFFD\n"} {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				got, err := textfile.Decode(encode(t, e, strings.ReplaceAll(want, "\n", end)))
				if string(got) != want || err != nil {
					t.Errorf("%s with %q: got %q, %v; want %q", name, end, got, err, want)
				}
			}
		}
	}
}

func TestOtherDataIsRefusedByLine(t *testing.T) {
	for name, test := range map[string]struct{ data, want string }{
		"Latin-1":          {"a: 1\r\nb: Mod\xe9rateur\r\n", "line 2 "},
		"a stray zero":     {"a: 1\nb: 2\nc: \x00\n", "line 3 "},
		"UTF-16 cut short": {"\xff\xfea\x00\n\x00b", "line 2 "},
		"half a pair":      {"\xff\xfea\x00\n\x00\x3d\xd8b\x00", "line 2 "},
		"half a pair last": {"\xff\xfea\x00\x3d\xd8", "line 1 "},
		"UTF-32":           {string(encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "a: 1\n")), "line 1 "},
		"an image":         {"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "line 1 "},
	} {
		got, err := textfile.Decode([]byte(test.data))
		if err == nil || !strings.HasPrefix(err.Error(), test.want) || !strings.Contains(err.Error(), "save the file") {
			t.Errorf("%s: got %q, %v; want an error about %s", name, got, err, test.want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("a: 1\r\n"))
	f.Add([]byte("\xff\xfea\x00\x3d\xd8\xe1\xde"))
	f.Fuzz(func(t *testing.T, data []byte) {
		before := bytes.Clone(data)
		text, err := textfile.Decode(data)
		if !bytes.Equal(data, before) {
			t.Fatalf("Decode changed its input %q", before)
		}
		if err == nil && (!utf8.Valid(text) || bytes.ContainsAny(text, "\r\x00")) {
			t.Fatalf("Decode(%q) = %q", data, text)
		}
	})
}
