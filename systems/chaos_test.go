package systems_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	archeserde "github.com/mlange-42/arche-serde"
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

var chaosSeeds = flag.Int("chaos", 6, "the number of seeds for the chaos test")

// chaos is a game that does anything at any time, through the public API alone.
type chaos struct {
	*scene
	rng           *rand.Rand
	cell          float64
	tick          int
	teams         int // 1 if the kinds collide
	agents, boxes []ecs.Entity
	orders        map[ecs.Entity]chaosOrder // the newest of each entity that has not been stopped since
	group         []ecs.Entity
	answers       int
	rules         nav.GridConfig
	update        func() // in place of the plugin's, if set
}

type chaosOrder struct {
	request  components.PathRequest
	tick     int
	answered bool
	grouped  bool // the request is then not known
}

const chaosSide = 28

// setUp gives the game a new world and plugin, as for a load. Kinds 0 and 1 share a grid.
func (c *chaos) setUp(t *testing.T) {
	config := c.rules
	config.Width, config.Height, config.CellSize, config.Origin = chaosSide, chaosSide, c.cell, xy(-3, 5).Scale(c.cell)
	grid := blankGrid(t, config)
	c.scene = sceneOn(t, grid, systems.Config{
		Workers: 1 + c.rng.IntN(3), Budget: 600, Grids: map[components.Kind]*nav.Grid{1: grid},
		Crowd: systems.CrowdConfig{
			LinkSeconds: func(link nav.Link) float64 { return float64(link.Tag) / 8 },
			Collide:     []components.KindSet{components.Kinds(0, components.Kind(c.teams))}, TerrainSpeed: c.teams > 0,
		},
		Fields: []systems.Field{
			systems.DistanceField{ID: fieldA}, systems.InfluenceField{ID: fieldB, HalfLife: 1, Range: 6, Kind: 1},
		},
	})
}

func (c *chaos) listen() {
	listenForPaths(&c.world, func(ecs.Entity) {
		if c.rng.IntN(3) == 0 {
			[]func(){c.order, c.order, c.stop, c.kill, c.spawnAgent, c.march}[c.rng.IntN(6)]()
		}
	})
}

func (c *chaos) someCell() nav.Cell {
	return nav.Cell{X: c.rng.IntN(chaosSide), Y: c.rng.IntN(chaosSide)}
}

func (c *chaos) somePoint() nav.Vec {
	return c.grid.Corner(c.someCell()).Add(xy(c.rng.Float64(), c.rng.Float64()).Scale(c.cell))
}

func (c *chaos) someone() ecs.Entity { return c.agents[c.rng.IntN(len(c.agents))] }

func (c *chaos) spawnAgent() {
	agent := components.Agent{
		Radius: []float64{0.2, 0.3, 0.45, 0.8}[c.rng.IntN(4)] * c.cell, MaxSpeed: float64(2+c.rng.IntN(12)) * c.cell,
		Priority: c.rng.IntN(3) - 1, Kind: components.Kind(c.rng.IntN(4) / 3),
		MaxAccel: float64(c.rng.IntN(4)/3*20) * c.cell, TurnRate: float64(c.rng.IntN(4) / 3 * 5),
	}
	agent.Radius = min(agent.Radius, c.grid.MaxRadius())
	at, _ := c.plugin.Grid(agent.Kind).NearestFree(c.somePoint(), agent.Radius)
	e := give(c.scene, c.spawn(at), agent)
	c.agents = append(c.agents, e)
	switch c.rng.IntN(8) {
	case 0:
		give(c.scene, give(c.scene, e, components.FieldSource{Fields: fieldA | fieldB}), components.Destination{Group: 1})
	case 1, 2:
		give(c.scene, e, components.FieldFollower{Field: fieldA << c.rng.IntN(2), Flee: c.rng.IntN(3) == 0, Within: float64(c.rng.IntN(3)) * c.cell})
	}
}

func (c *chaos) kill() {
	if i := c.rng.IntN(len(c.agents)); len(c.agents) > 10 {
		e := c.agents[i]
		c.agents = slices.Delete(c.agents, i, i+1)
		delete(c.orders, e)
		c.world.RemoveEntity(e)
	}
}

// order gives an order that its PenaltyWeight tells from all others.
func (c *chaos) order() {
	request := components.PathRequest{
		Goal: c.somePoint(), Partial: c.rng.IntN(2) == 0, Priority: c.rng.IntN(3), Within: float64(c.rng.IntN(6)/3) * 2 * c.cell,
		PenaltyWeight: 1 + c.rng.Float64(), Fresh: c.rng.IntN(3) == 0,
	}
	switch c.rng.IntN(8) {
	case 0:
		request.Target = c.someone()
	case 1:
		request.Nearest, request.Claim = 1, c.rng.IntN(2) == 0
	case 2:
		request.Penalty = fieldB
	case 3:
		request.Target = c.boxes[c.rng.IntN(len(c.boxes))]
	}
	if c.update != nil {
		request.Smoothing = components.Smoothing(c.rng.IntN(4))
	}
	e := c.someone()
	c.orders[e] = chaosOrder{request: request, tick: c.tick}
	switch waiting := part[components.PathRequest](c.scene, e); {
	case c.rng.IntN(4) == 0:
		c.plugin.Patrol(e, systems.Repeat(c.rng.IntN(3)), request, c.somePoints()...)
	case c.rng.IntN(3) > 0 || c.world.IsLocked():
		c.plugin.Request(e, request)
	case waiting != nil:
		*waiting = request
	default:
		give(c.scene, e, request)
	}
}

func (c *chaos) somePoints() (points []nav.Vec) {
	for range c.rng.IntN(3) {
		points = append(points, c.somePoint())
	}
	return points
}

// march gives a group order: to some agents, or again to those of the last.
func (c *chaos) march() {
	if c.rng.IntN(3) > 0 {
		c.group = nil
		for range c.rng.IntN(9) {
			c.group = append(c.group, c.someone())
		}
	}
	for _, e := range c.group {
		if c.world.Alive(e) {
			c.orders[e] = chaosOrder{tick: c.tick, grouped: true}
		}
	}
	c.plugin.MoveGroup(c.group, systems.GroupOrder{
		Goal: c.somePoint(), Via: c.somePoints(), Repeat: systems.Repeat(c.rng.IntN(3)), Append: c.rng.IntN(2) == 0,
		Formation: systems.Formation(c.rng.IntN(5)), Facing: xy(float64(c.rng.IntN(2)), 0), OwnSpeed: c.rng.IntN(4) == 0,
	})
}

// extend gives an agent that is under way a further goal, which keeps the options of its order.
func (c *chaos) extend() {
	if e := c.someone(); c.orders[e].answered && part[components.Path](c.scene, e).Walkable() && !part[components.Path](c.scene, e).Done() {
		c.plugin.AddWaypoint(e, c.somePoint())
	}
}

func (c *chaos) stop() {
	e := c.someone()
	delete(c.orders, e)
	c.plugin.Stop(e)
}

func (c *chaos) edit() {
	cell, grid := c.someCell(), c.plugin.Grid(components.Kind(c.rng.IntN(2)))
	switch links := slices.Collect(grid.Links()); c.rng.IntN(6) {
	case 0:
		grid.SetCost(cell, 1+c.rng.IntN(9))
	case 1:
		if len(links) > 4 {
			grid.RemoveLink(links[0].From, links[0].To)
		}
		_ = grid.AddLink(nav.Link{From: cell, To: c.someCell(), Cost: 2, TwoWay: c.rng.IntN(2) == 0, Tag: c.rng.IntN(3)}) // an end may be a wall
	default:
		area := nav.Rect{Min: cell, Max: nav.Cell{X: cell.X + 1 + c.rng.IntN(3), Y: cell.Y + 1 + c.rng.IntN(3)}}
		grid.SetBlockedRect(area.Intersect(grid.Bounds()), c.rng.IntN(4) == 0)
	}
}

func (c *chaos) changeObstacle() {
	box := components.Obstacle{
		Width: float64(c.rng.IntN(4)) * c.cell, Height: float64(c.rng.IntN(4)) * c.cell, Except: components.KindSet(c.rng.IntN(5) % 3),
	}
	switch i := c.rng.IntN(6); {
	case i >= len(c.boxes):
		c.boxes = append(c.boxes, give(c.scene, c.spawn(c.somePoint()), box))
	case c.rng.IntN(4) == 0:
		c.world.RemoveEntity(c.boxes[i])
		c.boxes[i] = give(c.scene, c.spawn(c.somePoint()), box)
	case c.rng.IntN(2) == 0:
		c.move(c.boxes[i], part[components.Position](c.scene, c.boxes[i]).Vec().Lerp(c.somePoint(), 0.1))
	default:
		door := part[components.Obstacle](c.scene, c.boxes[i])
		door.Open = !door.Open
	}
}

func (c *chaos) saveAndLoad(t *testing.T) {
	data, err := archeserde.Serialize(&c.world)
	if err != nil {
		t.Fatal(err)
	}
	c.setUp(t)
	if err := archeserde.Deserialize(data, &c.world); err != nil {
		t.Fatal(err)
	}
	c.listen()
}

func (c *chaos) act(t *testing.T) {
	switch roll := c.rng.IntN(100); {
	case roll < 3:
		c.march()
	case roll < 4:
		inQuery(&c.world, c.march)
	case roll < 7:
		c.extend()
	case roll < 25:
		c.order()
	case roll < 35:
		inQuery(&c.world, c.order)
	case roll < 38:
		c.stop()
	case roll < 41:
		inQuery(&c.world, c.stop)
	case roll < 47:
		c.spawnAgent()
	case roll < 52:
		c.kill()
	case roll < 57:
		c.plugin.Push(c.someone(), c.somePoint().Sub(c.somePoint()).Scale(0.2), c.rng.Float64()/2)
	case roll < 75:
		c.edit()
	case roll < 97:
		c.changeObstacle()
	case roll < 98:
		data, _ := c.grid.MarshalBinary()
		if err := c.grid.UnmarshalBinary(data); err != nil {
			t.Fatal(err)
		}
	case roll < 99 && c.tick%2 == 0:
		c.saveAndLoad(t)
	case roll < 99:
		c.plugin.Resync()
	}
}

func (c *chaos) onTrip(e ecs.Entity) bool {
	points, _ := c.plugin.Waypoints(e)
	return points != nil
}

// check looks at one agent, and adds its claim to those held.
func (c *chaos) check(t *testing.T, e ecs.Entity, held map[ecs.Entity]ecs.Entity) {
	const patience = 240 // ticks
	agent, at := part[components.Agent](c.scene, e), part[components.Position](c.scene, e).Vec()
	grid, path := c.plugin.Grid(agent.Kind), part[components.Path](c.scene, e)
	if agent.State != components.OnLink && !grid.Fits(at, grid.Clearance(agent.Radius)-wallBound*c.cell) {
		t.Fatalf("tick %d: %v at %v is in a wall: %+v", c.tick, e, at, *agent)
	}
	order, ordered := c.orders[e]
	switch waiting := part[components.PathRequest](c.scene, e); {
	case !ordered && (waiting != nil || path != nil):
		t.Fatalf("tick %d: %v has no order, but %+v and %+v", c.tick, e, waiting, path)
	case !ordered:
		return
	case waiting != nil:
		if waiting.PenaltyWeight != order.request.PenaltyWeight || !order.grouped && !c.onTrip(e) && *waiting != order.request || c.tick-order.tick > patience {
			t.Fatalf("tick %d: %v waits for %+v, and was told %+v", c.tick, e, *waiting, order)
		}
		return
	case path == nil || path.Request.PenaltyWeight != order.request.PenaltyWeight:
		t.Fatalf("tick %d: %v has %+v, and was told %+v", c.tick, e, path, order)
	case path.Status == nav.Pending && c.tick-order.tick > patience:
		t.Fatalf("tick %d: %v still waits for a route: %+v", c.tick, e, path)
	case path.Status != nav.Pending:
		if !order.answered {
			c.answers++
		}
		c.orders[e] = chaosOrder{order.request, c.tick, true, order.grouped}
	}
	if path.Via && !c.onTrip(e) {
		t.Fatalf("tick %d: %v is on no trip, but has %+v", c.tick, e, path)
	}
	if path.Request.Claim && path.Request.Target.IsZero() && path.Walkable() {
		if other, taken := held[path.Destination]; taken {
			t.Fatalf("tick %d: %v and %v both hold %v", c.tick, e, other, path.Destination)
		}
		held[path.Destination] = e
	}
	// The walker may have passed a new wall on the stretch that it is on.
	for i := path.Next + 1; path.Walkable() && i < len(path.Points); i++ {
		legal := grid.LineOfSight(path.Points[i-1], path.Points[i], agent.Radius)
		if link, ok := path.LinkTo(i); ok {
			_, legal = grid.LinkBetween(link.From, link.To)
			for step := range grid.Steps(link.From, agent.Radius) {
				legal = legal || c.rules.Corners == nav.SqueezeCorners && step.Cell == link.To
			}
		}
		if !legal || !grid.Fits(path.Points[i], agent.Radius) {
			t.Fatalf("tick %d: %v cannot walk to point %d of %+v", c.tick, e, i, path)
		}
	}
}

func TestChaosLosesNoOrderAndPutsNobodyInAWall(t *testing.T) {
	seeds := *chaosSeeds
	if testing.Short() {
		seeds = 1
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			c := &chaos{rng: rand.New(rand.NewPCG(uint64(seed), 9)), cell: float64(1 + seed%2*15), teams: 1 - seed%3/2, orders: map[ecs.Entity]chaosOrder{}}
			c.run(t)
		})
	}
}

func (c *chaos) run(t *testing.T) {
	c.setUp(t)
	c.listen()
	c.changeObstacle()
	for range 30 {
		c.spawnAgent()
	}
	for c.tick = range 700 {
		for range c.rng.IntN(3) {
			c.act(t)
		}
		if c.update != nil {
			c.update()
		} else {
			c.plugin.Update(&c.world)
		}
		held := map[ecs.Entity]ecs.Entity{}
		for _, e := range c.agents {
			c.check(t, e, held)
		}
	}
	if c.answers < 100 {
		t.Errorf("only %d orders were answered", c.answers)
	}
}
