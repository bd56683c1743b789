package systems_test

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"regexp"
	"testing"

	archeserde "github.com/mlange-42/arche-serde"
	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// drill is a scene of waypoints, groups, claims and fresh routes. What the game does follows from the tick's number.
type drill struct {
	*scene
	edits bool
	units []ecs.Entity
}

func newDrill(t *testing.T, workers int) *scene {
	grid := scatteredGrid(t, 40, rand.New(rand.NewPCG(3, 3)))
	return sceneOn(t, grid, systems.Config{Workers: workers, Budget: 300, Fields: []systems.Field{systems.InfluenceField{ID: fieldB, Range: 5}}})
}

func (d *drill) populate() {
	rng := rand.New(rand.NewPCG(4, 4))
	for i := range 64 {
		at, _ := d.grid.NearestFree(mid(3+i%4+i/16*9, 3+i%16/4+i/16*7), 0.7)
		e := give(d.scene, d.spawn(at), components.Agent{MaxSpeed: float64(6 + i%3), Radius: []float64{0.3, 0.7}[i%16/15], MaxAccel: float64(i % 5 / 4 * 20)})
		if d.units = append(d.units, e); i%16 == 0 {
			give(d.scene, e, components.FieldSource{Fields: fieldB})
			d.item(freeSpot(d.grid, rng))
		}
	}
}

func (d *drill) play(tick int) {
	rng := rand.New(rand.NewPCG(5, uint64(tick/4))) // so each order is given four times
	squad, via := d.units[rng.IntN(4)*16:][:16], []nav.Vec{freeSpot(d.grid, rng), freeSpot(d.grid, rng)}[:rng.IntN(3)]
	goal, repeat := freeSpot(d.grid, rng), systems.Repeat(rng.IntN(3))
	switch roll := rng.IntN(24); {
	case roll < 3 || tick < 12:
		d.plugin.MoveGroup(squad, systems.GroupOrder{Goal: goal, Via: via, Repeat: repeat, Formation: systems.Formation(rng.IntN(5)), Append: roll == 0})
	case roll < 4:
		inQuery(&d.world, func() {
			for _, e := range squad[4:] {
				d.plugin.Patrol(e, repeat, components.PathRequest{Goal: goal}, via...)
			}
		})
	case roll < 8:
		d.plugin.Request(squad[rng.IntN(4)], claim())
	case roll < 11:
		d.plugin.RequestVia(squad[rng.IntN(4)], components.PathRequest{Goal: goal, Penalty: fieldB, PenaltyWeight: 9, Fresh: true}, via...)
	case roll < 13:
		d.plugin.AddWaypoint(squad[rng.IntN(16)], goal)
	case roll < 18 && d.edits:
		cell, _ := d.grid.CellAt(goal)
		d.grid.SetBlocked(cell, tick%4 < 3)
	}
}

func (d *drill) run(from, to int) {
	for tick := from; tick < to; tick++ {
		d.plugin.Advance(&d.world, 1.0/50)
		d.play(tick)
	}
}

// snapshot returns all that a game can see of the units.
func (d *drill) snapshot() []byte {
	var data []byte
	for _, e := range d.units {
		points, leg := d.plugin.Waypoints(e)
		drawn, _ := d.plugin.DrawPosition(e)
		text, err := json.Marshal([]any{drawn, part[components.Agent](d.scene, e), points, leg})
		if err != nil {
			d.Fatal(err)
		}
		if data = append(data, text...); part[components.Path](d.scene, e) != nil {
			path := *part[components.Path](d.scene, e)
			path.Points, path.Links = append([]nav.Vec{}, path.Points...), nil
			text, _ = json.Marshal(path)
			data = append(data, text...)
		}
	}
	return data
}

func TestALoadCarriesOnWithWaypointsGroupsAndClaims(t *testing.T) {
	for _, edits := range []bool{false, true} {
		d := &drill{scene: newDrill(t, 2), edits: edits}
		d.populate()
		tick := 0
		for i, next := range []int{1, 2, 7, 30, 61, 115, 150, 222, 300, 371, 450} {
			if edits {
				d.plugin.Resync()
			}
			data, err := archeserde.Serialize(&d.world)
			if err != nil {
				t.Fatal(err)
			}
			loaded := *d
			loaded.scene = newDrill(t, 1+i%3)
			if err := archeserde.Deserialize(data, &loaded.world); err != nil {
				t.Fatal(err)
			}
			d.run(tick, next)
			loaded.run(tick, next)
			if !bytes.Equal(d.snapshot(), loaded.snapshot()) {
				t.Fatalf("with edits %v, the load of frame %d differs at frame %d", edits, tick, next)
			}
			tick = next
		}
	}
}

func newOrdersGame(t *testing.T) *scene {
	grid := blankGrid(t, nav.GridConfig{Width: 30, Height: 20})
	grid.SetBlockedRect(cells(14, 0, 1, 8), true)
	return sceneOn(t, grid, systems.Config{})
}

// saveWithOrders returns a save of entities 1 to 9: a group of four, one with waypoints, a patrol, two who claim
// one item, and that.
func saveWithOrders(t *testing.T) []byte {
	s := newOrdersGame(t)
	var units []ecs.Entity
	for i := range 8 {
		units = append(units, give(s, s.spawn(mid(2+i%2, 2+i/2*(1+i/4*3))), components.Agent{MaxSpeed: float64(3 + i%2)}))
	}
	s.item(mid(8, 18))
	s.plugin.MoveGroup(units[:4], systems.GroupOrder{Goal: xy(25, 4), Via: []nav.Vec{xy(20, 3)}, Formation: systems.Line, Facing: xy(1, 0), Gap: 0.4})
	s.plugin.RequestVia(units[4], components.PathRequest{Goal: mid(27, 12), Fresh: true}, mid(4, 10), mid(20, 18))
	s.plugin.Patrol(units[5], systems.BackAndForth, components.PathRequest{Goal: mid(10, 12)}, mid(3, 12))
	s.plugin.Request(units[6], claim())
	s.plugin.Request(units[7], claim())
	for range 50 {
		s.plugin.Advance(&s.world, 0.025)
	}
	data, err := archeserde.Serialize(&s.world)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// The golden save was written by saveWithOrders, with NAV_WRITE_SAVE set to its name. Every later release must load it.
func TestASaveWithOrdersResumes(t *testing.T) {
	fresh := saveWithOrders(t)
	if name := os.Getenv("NAV_WRITE_SAVE"); name != "" {
		if err := os.WriteFile(name, fresh, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, data := range [][]byte{fresh, readSave(t, "testdata/save_v2_orders.json")} {
		s := newOrdersGame(t)
		if err := archeserde.Deserialize(data, &s.world); err != nil {
			t.Fatal(err)
		}
		units, lowest := make([]ecs.Entity, 10), 0.0
		for q := s.world.Query(ecs.All()); q.Next(); {
			units[q.Entity().ID()] = q.Entity()
		}
		at := func(id int) nav.Vec { return part[components.Position](s, units[id]).Vec() }
		for range 900 {
			s.plugin.Update(&s.world)
			lowest = max(lowest, at(5).Y)
		}
		for id := 1; id <= 4; id++ {
			if at(id).Dist(xy(25, 4)) > 1.7 || at(id).X < 24.8 || at(id).X > 25.2 {
				t.Errorf("unit %d of the line is at %v", id, at(id))
			}
		}
		if points, _ := s.plugin.Waypoints(units[6]); at(5) != mid(27, 12) || lowest < 18 || len(points) != 2 {
			t.Errorf("the walker has been down to %v and is at %v; the patrol has the points %v", lowest, at(5), points)
		}
		s.holds(units[7], units[9])
		s.holds(units[8], ecs.Entity{})
	}
}

func TestSavedTripsThatMakeNoSenseAreDropped(t *testing.T) {
	good := readSave(t, "testdata/save_v2_orders.json")
	trips := bytes.Index(good, []byte(`"Trips"`))
	for pattern, with := range map[string]string{
		`"Leg":\d+`: `"Leg":7`, `"Station":\d+`: `"Station":9999`, `"Passed":\d+`: `"Passed":9`, `"Shape":\d+`: `"Shape":9`,
		`"Step":\d+`: `"Step":-3`, `"Places":`: `"Lost":`, `"Stations":`: `"Lost":`, `"Stops":`: `"Lost":`, `"Stages":\[`: `"Stages":[null,`,
		`"Members":\[`: `"Members":[null,`, `"Solo":\[`: `"Solo":[null,`, `"Entity":\[\d+`: `"Entity":[2`, `"Kind":0`: `"Kind":70`, `"Ready":true`: `"Ready":false`,
	} {
		s := newOrdersGame(t)
		damaged := append(bytes.Clone(good[:trips]), regexp.MustCompile(pattern).ReplaceAll(good[trips:], []byte(with))...)
		if err := archeserde.Deserialize(damaged, &s.world); err != nil || bytes.Equal(damaged, good) {
			t.Fatalf("%s: the save is unchanged, or %v", pattern, err)
		}
		for range 400 {
			s.plugin.Update(&s.world)
		}
		for q := s.world.Query(ecs.All(ecs.ComponentID[components.Path](&s.world))); q.Next(); {
			if path := part[components.Path](s, q.Entity()); part[components.Agent](s, q.Entity()).State == components.Waiting && !path.Request.Claim {
				t.Errorf("%s: %v waits for ever with %+v", pattern, q.Entity(), path)
			}
		}
	}
}
