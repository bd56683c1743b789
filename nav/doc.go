// Package nav finds routes and distance maps on grids, with no ECS and no dependencies.
//
// # By task
//
//   - Make a map: [NewGrid], [Grid.SetBlocked], [Grid.SetCost], [Grid.AddLink], [Grid.Bake].
//     Package levels loads one from a file. Each kind of mover has a grid of its own: [Grid.Clone].
//   - Go between the world and cells: [Grid.CellAt], [Grid.Center]; for wide agents [Grid.CellFor]
//     and [Grid.PointFor].
//   - Find a route: [Finder.Find]. [Finder.Search] takes a [Query]: many goals, a range, a radius,
//     a partial route, a danger to avoid, an [Algorithm], a trace.
//   - Find routes faster: [Grid.BakeIndex] for a level that stands still, [Hierarchical] for terrain.
//   - Walk it: [Route.AppendSteps] for cells, [Finder.AppendSmoothLine] for a natural line.
//   - Send many agents to the same places: [Field.Compute], [Field.Direction], [Field.Next].
//   - Run away: [Field.Flee].
//   - Weigh up ground: [Influence], [Finder.Best], [Finder.MoveRange].
//   - Play by turns: the rules and hexagons of [GridConfig], [Grid.SetFence], [Finder.MoveRangeAmong],
//     [Finder.RouteTo], [Grid.Steps].
//   - Ask without a search: [Grid.Reachable], [Grid.RandomReachable], [Grid.NearestFree],
//     [Grid.LineOfSight], [Grid.Raycast].
//   - Change the map in play: edit it, or use [Grid.Cover] for doors and buildings; call [Grid.Bake] and
//     [Grid.Refine] each tick; see what changed with [Grid.AppendChanges].
//   - Spread a long job over frames: [Finder.Start], [Grid.BakeSome], [Grid.RefineSome], [Job].
//   - Save it: [Grid.MarshalBinary].
//
// # Units
//
// Positions, radii and straight-line ranges are in world units. Costs and walking distances are in
// cells: a straight step costs 1, a diagonal one √2, times the mean cost of its two cells. They are
// summed as whole 4756ths of a cell, which holds √2 to seven digits and makes equal routes compare equal.
// No diagonal step cuts the corner of a wall. [GridConfig] has other rules.
//
// # Determinism
//
// The same edits and calls give the same results, whichever goroutine or [Finder] makes them. Which of
// several equally cheap routes is returned may differ between releases, and between grids that came to
// the same cells by different edits and bakes.
package nav
