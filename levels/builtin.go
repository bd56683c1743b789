package levels

import (
	"embed"
	"fmt"
	"slices"

	"github.com/archenav/arche-nav/levels/internal/source"
)

//go:embed builtin/*.txt
var builtin embed.FS

// BuiltinNames returns the names that [Builtin] takes.
func BuiltinNames() []string { return []string{"town", "caves", "fortress"} }

// Builtin returns a fresh copy of a level that ships with the package. Each has
// cells of size 1, one connected region, and far-apart points "start" and "goal".
//
//   - "town": houses and a market within a wall, on a river; roads cost less than grass.
//   - "caves": winding caverns round a lake, of uniform cost.
//   - "fortress": a moat, two rings of walls, halls and a keep, of uniform cost.
func Builtin(name string) (*Level, error) {
	if !slices.Contains(BuiltinNames(), source.Fold(name)) {
		return nil, fmt.Errorf("levels: built-in levels: %w", &ChoiceError{What: "level", Name: name, Choices: BuiltinNames()})
	}
	return LoadFS(builtin, "builtin/"+source.Fold(name)+".txt", Options{})
}
