package ldtk

import "encoding/json"

// The types below mirror the parts of LDtk's JSON that matter for navigation.

// projectFile is the root of a project, or of a level that was saved in a file of its own.
type projectFile struct {
	levelFile
	WorldLayout string      `json:"worldLayout"`
	Levels      []levelFile `json:"levels"`
	Worlds      []worldFile `json:"worlds"`
	Defs        struct {
		Layers   []layerDef   `json:"layers"`
		Tilesets []tilesetDef `json:"tilesets"`
		Entities []entityDef  `json:"entities"`
	} `json:"defs"`
}

type worldFile struct {
	Identifier  string      `json:"identifier"`
	WorldLayout string      `json:"worldLayout"`
	Levels      []levelFile `json:"levels"`
}

type levelFile struct {
	Identifier string      `json:"identifier"`
	IID        string      `json:"iid"`
	WorldX     float64     `json:"worldX"`
	WorldY     float64     `json:"worldY"`
	Depth      int         `json:"worldDepth"`
	Width      float64     `json:"pxWid"`
	Height     float64     `json:"pxHei"`
	External   string      `json:"externalRelPath"`
	Layers     []layerFile `json:"layerInstances"`
}

type layerFile struct {
	Identifier string          `json:"__identifier"`
	Type       string          `json:"__type"`
	Width      int             `json:"__cWid"`
	Height     int             `json:"__cHei"`
	GridSize   int32           `json:"__gridSize"`
	OffsetX    float64         `json:"__pxTotalOffsetX"`
	OffsetY    float64         `json:"__pxTotalOffsetY"`
	TilesetUID int             `json:"__tilesetDefUid"`
	DefUID     int             `json:"layerDefUid"`
	IntGrid    json.RawMessage `json:"intGridCsv"`
	Tiles      []tileFile      `json:"gridTiles"`
	AutoTiles  []tileFile      `json:"autoLayerTiles"`
	Entities   []entityFile    `json:"entityInstances"`
}

type tileFile struct {
	Position [2]int32 `json:"px"`
	ID       int32    `json:"t"`
}

type entityFile struct {
	Identifier string      `json:"__identifier"`
	IID        string      `json:"iid"`
	DefUID     int         `json:"defUid"`
	Tags       []string    `json:"__tags"`
	Pivot      [2]float64  `json:"__pivot"`
	Position   [2]float64  `json:"px"`
	Width      float64     `json:"width"`
	Height     float64     `json:"height"`
	Fields     []fieldFile `json:"fieldInstances"`
}

type fieldFile struct {
	Identifier string          `json:"__identifier"`
	Value      json.RawMessage `json:"__value"`
}

// compoundFile is the value of a field that is a point, a reference to an entity, or a tile.
type compoundFile struct {
	Column *float64 `json:"cx"`
	Row    float64  `json:"cy"`
	Entity string   `json:"entityIid"`
	X      float64  `json:"x"`
	Y      float64  `json:"y"`
	Width  float64  `json:"w"`
	Height float64  `json:"h"`
}

type entityDef struct {
	UID  int      `json:"uid"`
	Tags []string `json:"tags"`
}

type layerDef struct {
	UID    int `json:"uid"`
	Values []struct {
		Value      uint32 `json:"value"`
		Identifier string `json:"identifier"`
		GroupUID   int    `json:"groupUid"`
	} `json:"intGridValues"`
	Groups []struct {
		UID        int    `json:"uid"`
		Identifier string `json:"identifier"`
	} `json:"intGridValuesGroups"`
}

type tilesetDef struct {
	UID        int    `json:"uid"`
	Identifier string `json:"identifier"`
	EnumTags   []struct {
		Tag   string `json:"enumValueId"`
		Tiles []int  `json:"tileIds"`
	} `json:"enumTags"`
	CustomData []struct {
		Tile int    `json:"tileId"`
		Data string `json:"data"`
	} `json:"customData"`
}
