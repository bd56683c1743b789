package nav

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"strings"

	"github.com/archenav/arche-nav/nav/internal/graph"
)

// A saved grid is, in little-endian order: the magic, a savedHeader, in version 2 the savedRules and
// the cells that have fences (a uvarint of the cells passed over since the last, in reading order; then the closed
// directions as bits, clockwise from north), its savedLinks, the cells in reading order as runs (a uvarint
// of 2 × the length, plus 1 for walls; then the cost as a byte), and the CRC-32 of all that.
// A grid that needs no savedRules is written as version 1, which older releases read.
const (
	saveMagic   = "ANAVGRID"
	saveVersion = 2
)

type savedHeader struct {
	Version              uint32
	Width, Height        uint32
	CellSize, CellHeight float64
	Origin               Vec
	FourWay              bool
	Links                uint32
}

type savedRules struct {
	Corners                Corners
	EqualSteps, PayOnEntry bool
	Hex                    Hex
	HexSide                float64
	FencedCells            uint32
}

type savedLink struct {
	FromX, FromY, ToX, ToY uint16
	Cost                   float64
	TwoWay                 bool
	Tag                    int64
}

var errCutShort = errors.New("the data ends early")

// MarshalBinary returns the grid's rules, walls, fences, costs and links in a versioned form that every later release
// reads. It starts with "ANAVGRID". Covers are left out: whoever put them on puts them on again.
func (g *Grid) MarshalBinary() ([]byte, error) {
	c := g.config
	fences, fenced := g.appendFences(nil)
	rules, version := savedRules{c.Corners, c.EqualSteps, c.PayOnEntry, c.Hex, c.HexSide, fenced}, uint32(saveVersion)
	if rules == (savedRules{}) {
		version = 1
	}
	data, err := binary.Append([]byte(saveMagic), binary.LittleEndian, savedHeader{
		version, uint32(c.Width), uint32(c.Height), c.CellSize, c.CellHeight, c.Origin, c.FourWay, uint32(len(g.links)),
	})
	if version > 1 && err == nil {
		data, err = binary.Append(data, binary.LittleEndian, rules)
		data = append(data, fences...)
	}
	for i := 0; i < len(g.links) && err == nil; i++ {
		l := g.links[i]
		data, err = binary.Append(data, binary.LittleEndian, savedLink{
			uint16(l.From.X), uint16(l.From.Y), uint16(l.To.X), uint16(l.To.Y), l.Cost, l.TwoWay, int64(l.Tag),
		})
	}
	if err != nil {
		return nil, fmt.Errorf("nav: saving a grid: %w", err)
	}
	data = g.appendRuns(data)
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

func (g *Grid) appendFences(data []byte) (_ []byte, cells uint32) {
	next := 0
	g.fences.In(g.Bounds().image(), func(p image.Point, closed graph.Dirs) bool {
		data = append(binary.AppendUvarint(data, uint64(g.offset(Cell(p))-next)), byte(closed))
		next, cells = g.offset(Cell(p))+1, cells+1
		return true
	})
	return data, cells
}

func (g *Grid) appendRuns(data []byte) []byte {
	wall := func(i int) bool { return g.walls.Get(i%g.Width(), i/g.Width()) }
	for start, end := 0, 0; start < len(g.costs); start = end {
		blocked := wall(start)
		for end < len(g.costs) && g.costs[end] == g.costs[start] && wall(end) == blocked {
			end++
		}
		run := uint64(end-start) << 1
		if blocked {
			run |= 1
		}
		data = append(binary.AppendUvarint(data, run), g.costs[start])
	}
	return data
}

// UnmarshalBinary replaces the grid, which may be the zero Grid, with a saved one. Its Finders carry on.
// Its Fields lead nowhere until they are computed again, and if its size changes, its Influences start
// from zero. After an error the grid is as it was.
func (g *Grid) UnmarshalBinary(data []byte) error {
	loaded, err := decodeGrid(data)
	if err != nil {
		return fmt.Errorf("nav: loading a grid: %s", strings.TrimPrefix(err.Error(), "nav: "))
	}
	for each := range g.sharing {
		own := loaded
		if each != g {
			own = loaded.Clone()
		}
		each.config, each.costs, each.walls, each.solid = own.config, own.costs, own.walls, own.walls.Clone()
		each.rules, each.hex, each.fences, each.dearest = own.rules, own.hex, own.fences, own.dearest
		each.covers, each.links, each.linkIndex = nil, own.links, own.linkIndex
		each.tables = tables{}
		each.loads++
		each.journal.changes = nil // to suit the new size
		each.record(each.totalChange(), each.Bounds(), graph.Edit{})
	}
	return nil
}

// Loads counts the times that the grid has been replaced by a saved one. When it grows, whoever had
// covers on the grid puts them on again.
func (g *Grid) Loads() int { return g.loads }

func decodeGrid(data []byte) (*Grid, error) {
	header, body, err := decodeHeader(data)
	if err != nil {
		return nil, err
	}
	if header == (savedHeader{Version: header.Version}) {
		return &Grid{}, nil
	}
	var rules savedRules
	if header.Version > 1 {
		n, err := binary.Decode(body, binary.LittleEndian, &rules)
		if err != nil {
			return nil, errCutShort
		}
		body = body[n:]
	}
	g, err := NewGrid(GridConfig{
		int(header.Width), int(header.Height), header.CellSize, header.CellHeight, header.Origin, header.FourWay,
		rules.Corners, rules.EqualSteps, rules.PayOnEntry, rules.Hex, rules.HexSide,
	})
	if err != nil {
		return nil, err
	}
	if body, err = g.decodeFences(body, rules.FencedCells); err != nil {
		return nil, err
	}
	for range header.Links {
		var l savedLink
		n, err := binary.Decode(body, binary.LittleEndian, &l)
		if err != nil {
			return nil, errCutShort
		}
		body = body[n:]
		link := Link{Cell{int(l.FromX), int(l.FromY)}, Cell{int(l.ToX), int(l.ToY)}, l.Cost, l.TwoWay, int(l.Tag)}
		if int64(link.Tag) != l.Tag {
			return nil, fmt.Errorf("link from %v to %v: tag %d is too large for an int on this platform", link.From, link.To, l.Tag)
		}
		// Links go in before the walls, since a wall may have been built on an end.
		if err := g.AddLink(link); err != nil {
			return nil, err
		}
	}
	return g, g.decodeRuns(body)
}

// decodeHeader checks the whole of the data, and returns what lies between header and checksum.
func decodeHeader(data []byte) (header savedHeader, body []byte, err error) {
	body, ok := bytes.CutPrefix(data, []byte(saveMagic))
	if !ok {
		return header, nil, fmt.Errorf("this is not a saved grid, which starts with %q", saveMagic)
	}
	n, err := binary.Decode(body, binary.LittleEndian, &header)
	end := len(data) - crc32.Size
	switch {
	case err != nil || len(body) < n+crc32.Size:
		return header, nil, errCutShort
	case header.Version < 1 || header.Version > saveVersion:
		return header, nil, fmt.Errorf("it has format version %d, and this release reads versions 1 to %d", header.Version, saveVersion)
	case crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]):
		return header, nil, errors.New("its checksum is wrong: the data is damaged or cut short")
	}
	return header, body[n : len(body)-crc32.Size], nil
}

// decodeFences returns the rest of the data.
func (g *Grid) decodeFences(data []byte, cells uint32) ([]byte, error) {
	for i := 0; cells > 0; i, cells = i+1, cells-1 {
		passed, n := binary.Uvarint(data)
		if n <= 0 || n == len(data) {
			return nil, errCutShort
		}
		if passed >= uint64(len(g.costs)-i) {
			return nil, errors.New("a fence lies past the last cell")
		}
		i += int(passed)
		c := Cell{i % g.Width(), i / g.Width()}
		for closed := graph.Dirs(data[n]); closed != 0; closed = closed.Rest() {
			if err := g.SetFence(c, c.step(closed.First()), true); err != nil {
				return nil, err
			}
		}
		data = data[n+1:]
	}
	return data, nil
}

func (g *Grid) decodeRuns(data []byte) error {
	for i := 0; i < len(g.costs); {
		run, n := binary.Uvarint(data)
		if n <= 0 || n == len(data) {
			return errCutShort
		}
		length, cost := run>>1, data[n]
		if length == 0 || length > uint64(len(g.costs)-i) || cost == 0 {
			return fmt.Errorf("the run at cell %d has length %d and cost %d", i, length, cost)
		}
		for end := i + int(length); i < end; i++ {
			g.costs[i], g.dearest = cost, max(g.dearest, cost)
			g.walls.Set(i%g.Width(), i/g.Width(), run&1 != 0)
		}
		data = data[n+1:]
	}
	if len(data) > 0 {
		return fmt.Errorf("%d bytes follow the last cell", len(data))
	}
	return nil
}

// MarshalText is [Grid.MarshalBinary] in base64, so that a *Grid can be part of a JSON document.
func (g *Grid) MarshalText() ([]byte, error) {
	data, err := g.MarshalBinary()
	return base64.StdEncoding.AppendEncode(nil, data), err
}

// UnmarshalText is [Grid.UnmarshalBinary] for the result of [Grid.MarshalText].
func (g *Grid) UnmarshalText(text []byte) error {
	data, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil {
		return fmt.Errorf("nav: loading a grid: %w", err)
	}
	return g.UnmarshalBinary(data)
}
