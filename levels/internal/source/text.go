package source

import (
	"errors"
	"fmt"
	"iter"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// ErrBinary reports data that is not text in any encoding.
var ErrBinary = errors.New("holds binary data, not text")

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)

// Text returns data as UTF-8 with no byte-order mark and with "\n" for every line ending.
func Text(data string) (string, error) {
	from, err := detectEncoding(data)
	if err != nil {
		return "", err
	}
	if from != nil {
		if data, err = from.NewDecoder().String(data); err != nil {
			return "", err
		}
	}
	// DOS tools end a file with Ctrl-Z, and C programs with a zero.
	text := strings.TrimRight(strings.TrimLeft(data, "\ufeff"), "\x1a\x00")
	if strings.IndexByte(text, 0) >= 0 {
		return "", ErrBinary
	}
	if strings.IndexByte(text, '\r') >= 0 {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, nil
}

// detectEncoding returns nil for UTF-8.
func detectEncoding(data string) (encoding.Encoding, error) {
	starts := func(mark string) bool { return strings.HasPrefix(data, mark) }
	// Without a mark, UTF-16 shows in the zero halves of its first two characters.
	zeroHalves := func(i int) bool {
		return len(data) >= 4 && data[i] == 0 && data[i+2] == 0 && data[1-i] != 0 && data[3-i] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	case starts("\xff\xfe"), zeroHalves(1):
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM), nil
	case starts("\xfe\xff"), zeroHalves(0):
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM), nil
	case utf8.ValidString(data):
		// This beats an XML declaration, which editors leave as it was when they convert a file.
		return nil, nil
	}
	if match := declaredEncoding.FindStringSubmatch(data[:min(len(data), 256)]); match != nil {
		return codePage(match[1])
	}
	return charmap.Windows1252, nil
}

// codePage finds the single-byte encoding of a file that is not valid UTF-8.
func codePage(name string) (encoding.Encoding, error) {
	squeeze := strings.NewReplacer("-", "", "_", "", " ", "", "cp", "windows")
	want := squeeze.Replace(strings.ToLower(name))
	switch want {
	case "utf8", "usascii", "latin1", "iso88591":
		return charmap.Windows1252, nil
	}
	for _, page := range charmap.All {
		if squeeze.Replace(strings.ToLower(fmt.Sprint(page))) == want {
			return page, nil
		}
	}
	return nil, fmt.Errorf("line 1: encoding %s is not supported: save the file as UTF-8", Quote(name))
}

// Lines yields the lines of text, numbered from 1, without their endings.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			if number++; !yield(number, strings.TrimSuffix(line, "\n")) {
				return
			}
		}
	}
}

// Fold returns the form in which names are compared: letter case, surrounding
// space and the way that an accent is encoded make no difference.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		return unicode.ToLower(unicode.ToUpper(r))
	}, norm.NFC.String(strings.TrimSpace(name)))
}
