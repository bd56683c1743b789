// Package components holds the plain data that puts an Arche entity on the map.
// Package systems acts on it.
//
// By task:
//   - Stand somewhere: [Position].
//   - Ask for a route: [PathRequest], which becomes a [Path].
//   - Go to the nearest of many places: [Destination] and [PathRequest.Nearest].
//   - Be moved, in a crowd: [Agent]. An entity without one gets its Path and stays where it is.
//   - Wander, flock, pursue or patrol: [Steering].
//   - Block the way: [Obstacle].
//   - Attract, scare or hold ground: [FieldSource]. Hunt or flee: [FieldFollower].
//   - Sail or fly: [Kind].
//
// Every component is fit for JSON, so arche-serde saves it whole. Arche moves components
// behind the garbage collector's back, so only Path holds pointers, and the systems keep what
// they point to alive.
package components
