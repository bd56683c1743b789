package tiled

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

const gidBytes = 4

// unpacker decodes blocks of tiles. It keeps its decompressors, as an infinite map has thousands of blocks.
type unpacker struct {
	zlib io.ReadCloser
	gzip gzip.Reader
	zstd *zstd.Decoder
	raw  bytes.Buffer
}

// Close frees the decompressors.
func (u *unpacker) Close() {
	if u.zstd != nil {
		u.zstd.Close()
	}
}

// gids returns a chunk's tiles. Its size must have been checked.
func (u *unpacker) gids(chunk chunkFile, encoding, compression string) ([]uint32, error) {
	text, isString := source.Scalar(chunk.Data)
	if !isString {
		text = chunk.Text
	}
	switch encoding = strings.ToLower(encoding); {
	case bytes.HasPrefix(chunk.Data, []byte("[")):
		return source.Numbers(string(chunk.Data[1:len(chunk.Data)-1]), chunk.Width, chunk.Height)
	case encoding == "csv":
		return source.Numbers(text, chunk.Width, chunk.Height)
	case encoding == "base64":
		return u.unpack(text, strings.ToLower(compression), chunk.Width, chunk.Height)
	case encoding != "":
		return nil, fmt.Errorf("encoding %s is neither csv nor base64", source.Quote(encoding))
	case len(chunk.Tiles) != chunk.Width*chunk.Height:
		return nil, source.WrongCount(len(chunk.Tiles), chunk.Width, chunk.Height)
	}
	gids := make([]uint32, len(chunk.Tiles))
	for i, tile := range chunk.Tiles {
		gids[i] = tile.GID
	}
	return gids, nil
}

func (u *unpacker) unpack(text, compression string, width, height int) ([]uint32, error) {
	unspaced := strings.Map(func(r rune) rune {
		if r <= ' ' {
			return -1
		}
		return r
	}, text)
	packed, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(unspaced, "="))
	if err != nil {
		return nil, err
	}
	// Reading one byte past the declared size is all it takes to expose a bomb.
	want := gidBytes * width * height
	u.raw.Reset()
	stream, err := u.decompress(bytes.NewReader(packed), compression)
	if err == nil {
		_, err = u.raw.ReadFrom(io.LimitReader(stream, int64(want)+1))
	}
	switch {
	case errors.Is(err, errCompression):
		return nil, fmt.Errorf("compression %s %w", source.Quote(compression), err)
	case err != nil:
		return nil, fmt.Errorf("the %s data is damaged or cut short: %w", compression, err)
	case u.raw.Len() > want:
		return nil, fmt.Errorf("the data has more tiles than the declared %d×%d", width, height)
	case u.raw.Len() < want:
		return nil, source.WrongCount(u.raw.Len()/gidBytes, width, height)
	}
	gids, raw := make([]uint32, width*height), u.raw.Bytes()
	for i := range gids {
		gids[i] = binary.LittleEndian.Uint32(raw[gidBytes*i:])
	}
	return gids, nil
}

var errCompression = errors.New("is none of zlib, gzip and zstd")

func (u *unpacker) decompress(packed io.Reader, compression string) (stream io.Reader, err error) {
	switch compression {
	case "":
		return packed, nil
	case "gzip":
		return &u.gzip, u.gzip.Reset(packed)
	case "zlib":
		if used, ok := u.zlib.(zlib.Resetter); ok {
			return u.zlib, used.Reset(packed, nil)
		}
		u.zlib, err = zlib.NewReader(packed)
		return u.zlib, err
	case "zstd":
		if u.zstd != nil {
			return u.zstd, u.zstd.Reset(packed)
		}
		u.zstd, err = zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true),
			zstd.WithDecoderMaxMemory(gidBytes*nav.MaxCells))
		return u.zstd, err
	}
	return nil, errCompression
}
