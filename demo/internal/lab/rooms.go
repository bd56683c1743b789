package lab

import (
	_ "embed"

	"github.com/archenav/arche-nav/levels"
)

//go:embed rooms.txt
var rooms []byte

// Rooms returns a level that is small enough to see each cell of, and that lures greedy searches astray.
func Rooms() (*levels.Level, error) {
	level, err := levels.Parse(rooms, levels.Options{})
	if err == nil {
		level.Name = "rooms"
	}
	return level, err
}
