package tiled

import (
	"encoding/json"
	"encoding/xml"
	"iter"

	"github.com/archenav/arche-nav/levels/internal/source"
	"github.com/archenav/arche-nav/nav"
)

// The types below mirror Tiled's files, XML and JSON at once. Where the two
// differ in structure, a field serves one and is tagged "-" for the other.
// An XMLName or a Type tells what a file or a layer is. Older JSON files do not say.
// Long lists hold pointers, which are cheap to grow; a JSON null leaves one nil.

type mapFile struct {
	XMLName      xml.Name       `json:"-"`
	Type         string         `xml:"-" json:"type"`
	Orientation  string         `xml:"orientation,attr"   json:"orientation"`
	Width        int            `xml:"width,attr"         json:"width"`
	Height       int            `xml:"height,attr"        json:"height"`
	TileWidth    int            `xml:"tilewidth,attr"     json:"tilewidth"`
	TileHeight   int            `xml:"tileheight,attr"    json:"tileheight"`
	Infinite     bool           `xml:"infinite,attr"      json:"infinite"`
	HexSide      int            `xml:"hexsidelength,attr" json:"hexsidelength"`
	StaggerAxis  string         `xml:"staggeraxis,attr"   json:"staggeraxis"`
	StaggerIndex string         `xml:"staggerindex,attr"  json:"staggerindex"`
	SkewX        float64        `xml:"skewx,attr"         json:"skewx"`
	SkewY        float64        `xml:"skewy,attr"         json:"skewy"`
	Tilesets     []*tilesetFile `xml:"tileset"           json:"tilesets"`
	Layers       []*layerFile   `xml:",any"               json:"layers"`
}

type layerFile struct {
	XMLName xml.Name `json:"-"`
	Type    string   `xml:"-" json:"type"`
	propertiesFile
	Name    string        `xml:"name,attr"    json:"name"`
	Class   string        `xml:"class,attr"   json:"class"`
	X       float64       `xml:"x,attr"       json:"x"`
	Y       float64       `xml:"y,attr"       json:"y"`
	Width   int           `xml:"width,attr"   json:"width"`
	Height  int           `xml:"height,attr"  json:"height"`
	OffsetX float64       `xml:"offsetx,attr" json:"offsetx"`
	OffsetY float64       `xml:"offsety,attr" json:"offsety"`
	Objects []*objectFile `xml:"object"       json:"objects"`
	Layers  []*layerFile  `xml:",any"         json:"layers"`

	XMLData *dataFile `xml:"data" json:"-"`

	Encoding    string          `xml:"-" json:"encoding"`
	Compression string          `xml:"-" json:"compression"`
	Data        json.RawMessage `xml:"-" json:"data"`
	Chunks      []chunkFile     `xml:"-" json:"chunks"`
}

type dataFile struct {
	tilesFile
	Encoding    string      `xml:"encoding,attr"`
	Compression string      `xml:"compression,attr"`
	Chunks      []chunkFile `xml:"chunk"`
}

type chunkFile struct {
	tilesFile
	X      int32 `xml:"x,attr"      json:"x"`
	Y      int32 `xml:"y,attr"      json:"y"`
	Width  int   `xml:"width,attr"  json:"width"`
	Height int   `xml:"height,attr" json:"height"`
}

// tilesFile is a block of tiles in one of its three spellings.
type tilesFile struct {
	Text  string `xml:",chardata" json:"-"`
	Tiles []struct {
		GID uint32 `xml:"gid,attr"`
	} `xml:"tile" json:"-"`
	Data json.RawMessage `xml:"-" json:"data"`
}

// objectFile leaves empty what an instance takes from its template. Only a rotation of 0 overrides.
type objectFile struct {
	propertiesFile
	ID       int      `xml:"id,attr"       json:"id"`
	Template string   `xml:"template,attr" json:"template"`
	X        float64  `xml:"x,attr"        json:"x"`
	Y        float64  `xml:"y,attr"        json:"y"`
	Name     string   `xml:"name,attr"     json:"name"`
	Type     string   `xml:"type,attr"     json:"type"`
	Class    string   `xml:"class,attr"    json:"class"`
	Width    float64  `xml:"width,attr"    json:"width"`
	Height   float64  `xml:"height,attr"   json:"height"`
	Rotation *float64 `xml:"rotation,attr" json:"rotation"`
	GID      uint32   `xml:"gid,attr"      json:"gid"`

	Text *struct{} `xml:"text" json:"text"`

	XMLEllipse  *struct{}   `xml:"ellipse"  json:"-"`
	XMLCapsule  *struct{}   `xml:"capsule"  json:"-"`
	XMLPoint    *struct{}   `xml:"point"    json:"-"`
	XMLPolygon  *pointsFile `xml:"polygon"  json:"-"`
	XMLPolyline *pointsFile `xml:"polyline" json:"-"`

	Ellipse  bool      `xml:"-" json:"ellipse"`
	Capsule  bool      `xml:"-" json:"capsule"`
	Point    bool      `xml:"-" json:"point"`
	Polygon  []nav.Vec `xml:"-" json:"polygon"`
	Polyline []nav.Vec `xml:"-" json:"polyline"`
}

type pointsFile struct {
	Points string `xml:"points,attr"`
}

type templateFile struct {
	XMLName xml.Name     `json:"-"`
	Type    string       `xml:"-" json:"type"`
	Tileset *tilesetFile `xml:"tileset" json:"tileset"`
	Object  *objectFile  `xml:"object"  json:"object"`
}

type tilesetFile struct {
	XMLName xml.Name `json:"-"`
	Type    string   `xml:"-" json:"type"`
	propertiesFile
	FirstGID   uint32  `xml:"firstgid,attr"        json:"firstgid"`
	Source     string  `xml:"source,attr"          json:"source"`
	Name       string  `xml:"name,attr"            json:"name"`
	Class      string  `xml:"class,attr"           json:"class"`
	TileWidth  float64 `xml:"tilewidth,attr"       json:"tilewidth"`
	TileHeight float64 `xml:"tileheight,attr"      json:"tileheight"`
	Alignment  string  `xml:"objectalignment,attr" json:"objectalignment"`
	RenderSize string  `xml:"tilerendersize,attr"  json:"tilerendersize"`
	FillMode   string  `xml:"fillmode,attr"        json:"fillmode"`
	Offset     struct {
		X float64 `xml:"x,attr" json:"x"`
		Y float64 `xml:"y,attr" json:"y"`
	} `xml:"tileoffset" json:"tileoffset"`
	Grid struct {
		sizeFile
		Orientation string `xml:"orientation,attr" json:"orientation"`
	} `xml:"grid" json:"grid"`

	XMLTiles []*tileFile `xml:"tile" json:"-"`

	// Tiles is a list. Before Tiled 1.2 it was keyed by ID, with the properties apart.
	Tiles          json.RawMessage            `xml:"-" json:"tiles"`
	TileProperties map[uint32]json.RawMessage `xml:"-" json:"tileproperties"`
}

type tileFile struct {
	propertiesFile
	sizeFile            // Of the part of the image that the tile shows.
	ID          uint32  `xml:"id,attr"    json:"id"`
	Type        string  `xml:"type,attr"  json:"type"`
	Class       string  `xml:"class,attr" json:"class"`
	ImageWidth  float64 `xml:"-"          json:"imagewidth"`
	ImageHeight float64 `xml:"-"          json:"imageheight"`
	Collision   struct {
		propertiesFile
		Objects []*objectFile `xml:"object" json:"objects"`
	} `xml:"objectgroup" json:"objectgroup"`
	XMLImage sizeFile `xml:"image" json:"-"`
}

type sizeFile struct {
	Width  float64 `xml:"width,attr"  json:"width"`
	Height float64 `xml:"height,attr" json:"height"`
}

type propertiesFile struct {
	XMLProperties []xmlProperty `xml:"properties>property" json:"-"`
	// Properties is a list. Before Tiled 1.2 it was keyed by name.
	Properties json.RawMessage `xml:"-" json:"properties"`
}

// xmlProperty is a <property>, or an <item> of a list.
type xmlProperty struct {
	Name       string        `xml:"name,attr"`
	Type       string        `xml:"type,attr"`
	CustomType string        `xml:"propertytype,attr"`
	Value      *string       `xml:"value,attr"`
	Text       string        `xml:",chardata"`
	Members    []xmlProperty `xml:"properties>property"`
	Items      []xmlProperty `xml:"item"`
}

// jsonProperty is a property, an item of a list, or a member of a project's class.
type jsonProperty struct {
	Name       string          `json:"name"`
	CustomType string          `json:"propertytype"`
	Value      json.RawMessage `json:"value"`
}

// projectFile is a project, or the XML file of object types that came before projects had classes.
type projectFile struct {
	ObjectTypesFile string     `xml:"-" json:"objectTypesFile"`
	Types           []typeFile `xml:"-" json:"propertyTypes"`
	ObjectTypes     []struct {
		Name    string `xml:"name,attr"`
		Members []struct {
			Name    string `xml:"name,attr"`
			Default string `xml:"default,attr"`
		} `xml:"property"`
	} `xml:"objecttype" json:"-"`
}

type typeFile struct {
	Name    string         `json:"name"`
	Type    string         `json:"type"`
	UseAs   []string       `json:"useAs"`
	Members []jsonProperty `json:"members"`
	Values  []string       `json:"values"`
	Flags   bool           `json:"valuesAsFlags"`
}

type worldFile struct {
	Type string `json:"type"`
	Maps []struct {
		File   string `json:"fileName"`
		X      int32  `json:"x"`
		Y      int32  `json:"y"`
		Width  int32  `json:"width"`
		Height int32  `json:"height"`
	} `json:"maps"`
	Patterns []patternFile `json:"patterns"`
}

type patternFile struct {
	Regexp      string `json:"regexp"`
	MultiplierX *int32 `json:"multiplierX"`
	MultiplierY *int32 `json:"multiplierY"`
	OffsetX     int32  `json:"offsetX"`
	OffsetY     int32  `json:"offsetY"`
	Width       int32  `json:"mapWidth"`
	Height      int32  `json:"mapHeight"`
}

// drain yields the items of a list that are not null, and leaves it empty.
func drain[T any](list []*T) iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for i, item := range list {
			list[i] = nil // Each is read once, and its memory serves for what is made of it.
			if item != nil && !yield(item) {
				return
			}
		}
	}
}

func (f *mapFile) kind() string      { return f.XMLName.Local + f.Type }
func (f *layerFile) kind() string    { return f.XMLName.Local + source.Fold(f.Type) }
func (f *tilesetFile) kind() string  { return f.XMLName.Local + f.Type }
func (f *templateFile) kind() string { return f.XMLName.Local + f.Type }
