package source

import (
	"fmt"

	"github.com/archenav/arche-nav/nav"
)

// MaxTiles bounds the tiles in all layers of a level together, empty ones included.
const MaxTiles = 4 * nav.MaxCells

// CheckSize refuses a declared size that no grid can have, before memory is taken for it.
func CheckSize(width, height int) error {
	if width < 1 || height < 1 {
		return fmt.Errorf("size %d×%d: width and height must be at least 1", width, height)
	}
	if width > nav.MaxSide || height > nav.MaxSide || width*height > nav.MaxCells {
		return fmt.Errorf("size %d×%d is past the limit of %d cells a side and %d in all",
			width, height, nav.MaxSide, nav.MaxCells)
	}
	return nil
}
