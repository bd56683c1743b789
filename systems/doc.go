// Package systems runs navigation in an Arche world. [New] makes a [Plugin] for a grid; call its
// Initialize once and its Update every tick, or hand it to arche-model's scheduler.
//
// A tick runs one way: apply obstacles and edits, refresh fields, serve requests, steer, avoid,
// move. The same inputs give the same state, bit for bit, on any platform and with any
// number of workers, and
// a tick allocates nothing once buffers have grown.
//
// By task:
//   - Set up: [New], [Config].
//   - Get a route: add a components.PathRequest, or call [Plugin.Request]. See [NavSystem].
//   - Go by waypoints: [Plugin.RequestVia], [Plugin.AddWaypoint], [Plugin.Patrol], [Plugin.Waypoints].
//   - Move many in formation: [Plugin.MoveGroup].
//   - Withdraw an order: [Plugin.Stop].
//   - Run by frame time, with pause and slow motion: [Plugin.Advance], [Plugin.DrawPosition].
//   - Ask whether a building would seal a way: [Plugin.StaysJoined].
//   - Limit the work of a tick: [Config.Budget].
//   - Tune how agents move: [CrowdConfig].
//   - Wander, flock, pursue or patrol: add a components.Steering. See [SteeringSystem], [SteeringConfig].
//   - Keep the game's own position type: [UsePosition].
//   - Change the map: edit the grid, or add a components.Obstacle. See [GridSystem].
//   - Change the level: [Plugin.SetGrid].
//   - Add boats or fliers: [Config.Grids].
//   - Declare fields: [DistanceField], [InfluenceField], [SumField], [TensionField].
//   - Read a field: [FieldSystem.Sample], [FieldSystem.Direction], [FieldSystem.Nearest].
//   - Save and load with arche-serde: [NavResource]. For lockstep, [Plugin.Resync].
//   - Measure: [Plugin.Stats].
package systems
