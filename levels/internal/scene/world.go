package scene

import "github.com/archenav/arche-nav/nav"

// MaxMaps bounds the maps of a world that are loaded together.
const MaxMaps = 16384

// Site is a map of a world that has not been read yet.
type Site struct {
	Name    string   // Unique in its file.
	Aliases []string // What else it answers to.
	// Corner and Size are the map's box in the world, in pixels on the screen, as the world declares it.
	Corner, Size nav.Vec
	// World and Depth are an LDtk level's. Maps that differ in them do not touch, wherever they lie.
	World string
	Depth int
	// Read reads the map, with its corner at (0, 0).
	Read func() (*Scene, error)
}
