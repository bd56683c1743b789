// Package levels turns level files into baked grids.
//
// Load a level:
//   - [Load] reads a path, [LoadFS] an embedded or other file system, and [Parse] bytes.
//     They take Tiled maps and worlds, LDtk projects, PNG masks, CSV files, text levels,
//     Moving AI maps, and grids saved by [nav.Grid.MarshalBinary].
//   - [Builtin] returns a level that ships with the package.
//
// Say what blocks and what costs:
//   - [Options].Layer names the layer that holds the walls.
//   - A [Rule] picks tiles, IntGrid values, objects or collision shapes, and makes walls, costs or links of them.
//   - A [Legend] gives meaning to characters, numbers or colours.
//
// Use a level:
//   - [Level].Grid is the grid; [Level.Point] and [Level.PointsNamed] find spawns and goals.
//   - [Level.Object] and [Level.Objects] give an editor's properties, pivots and waypoints.
//   - [Level].Maps are the parts of a world, and [Level].Warnings what was skipped or guessed.
//   - [Level.ToScreen] and [Level.FromScreen] convert for isometric, staggered and oblique maps.
//   - [Level.WriteText] writes a level, or any grid, as text.
//
// Check routes: [LoadScenarios] reads Moving AI queries with known answers.
//
// All functions are safe to call from several goroutines.
package levels
