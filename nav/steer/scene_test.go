package steer_test

import (
	"flag"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

var trailFolder = flag.String("trails", "", "write a picture of each scene's trails to this `folder`")

const tick = 1.0 / 60

func at(x, y float64) nav.Vec { return nav.Vec{X: x, Y: y} }

func car(x, y float64, heading nav.Vec) steer.Vehicle {
	return steer.Vehicle{Body: steer.Body{Position: at(x, y), Radius: 0.3}, Heading: heading, MaxSpeed: 4}
}

// A scene drives vehicles in a world that is drawn from (0, 0) to (32, 20).
type scene struct {
	cars      []steer.Vehicle
	grid      *nav.Grid
	obstacles []steer.Body
	trails    [][]nav.Vec
}

func newScene(t *testing.T, cars ...steer.Vehicle) *scene {
	s := &scene{cars: cars, trails: make([][]nav.Vec, len(cars))}
	if *trailFolder != "" {
		t.Cleanup(func() { s.save(t) })
	}
	return s
}

// run moves all cars at once, each by the wish that drive returns for it.
func (s *scene) run(seconds float64, drive func(i int, v steer.Vehicle) nav.Vec) {
	for range int(math.Round(seconds / tick)) {
		next := make([]steer.Vehicle, len(s.cars))
		for i, v := range s.cars {
			next[i] = v.Step(drive(i, v), tick)
			s.trails[i] = append(s.trails[i], next[i].Position)
		}
		s.cars = next
	}
}

func (s *scene) neighbors(of int, within float64) (bodies []steer.Body) {
	for i, v := range s.cars {
		if i != of && v.Position.Dist(s.cars[of].Position) < within {
			bodies = append(bodies, v.Body)
		}
	}
	return bodies
}

// closest returns the least distance there ever was between two cars' centres.
func (s *scene) closest() float64 {
	least := math.Inf(1)
	for i, a := range s.trails {
		for _, b := range s.trails[:i] {
			for step := range a {
				least = min(least, a[step].Dist(b[step]))
			}
		}
	}
	return least
}

// highest returns the greatest value that measure takes on any trail.
func (s *scene) highest(measure func(nav.Vec) float64) float64 {
	most := math.Inf(-1)
	for _, trail := range s.trails {
		for _, p := range trail {
			most = max(most, measure(p))
		}
	}
	return most
}

// intoWalls returns the deepest that a car's disc has been in a wall.
func (s *scene) intoWalls() float64 {
	return s.highest(func(p nav.Vec) float64 {
		if wall, ok := s.grid.NearestWall(p, s.cars[0].Radius); ok {
			return s.cars[0].Radius - wall.Dist(p)
		}
		return 0
	})
}

// intoObstacles returns the deepest that a car's disc has been in an obstacle.
func (s *scene) intoObstacles() float64 {
	return s.highest(func(p nav.Vec) (depth float64) {
		for _, o := range s.obstacles {
			depth = max(depth, o.Radius+s.cars[0].Radius-o.Position.Dist(p))
		}
		return depth
	})
}

func length(trail []nav.Vec) (sum float64) {
	for i := 1; i < len(trail); i++ {
		sum += trail[i].Dist(trail[i-1])
	}
	return sum
}

// room returns an open 32×20 grid with the given blocks, each as x, y, width and height.
func room(t testing.TB, blocks ...[4]int) *nav.Grid {
	grid, err := nav.NewGrid(nav.GridConfig{Width: 32, Height: 20})
	if err != nil {
		t.Fatal(err)
	}
	for _, b := range blocks {
		grid.SetBlockedRect(nav.Rect{Min: nav.Cell{X: b[0], Y: b[1]}, Max: nav.Cell{X: b[0] + b[2], Y: b[1] + b[3]}}, true)
	}
	return grid
}

func (s *scene) save(t *testing.T) {
	const zoom = 15
	picture := image.NewRGBA(image.Rect(0, 0, 32*zoom, 20*zoom))
	for y := range 20 * zoom {
		for x := range 32 * zoom {
			picture.Set(x, y, s.background(at(float64(x), float64(y)).Scale(1.0/zoom)))
		}
	}
	for i, trail := range s.trails {
		ink := color.RGBA{uint8(200 + i*97), uint8(i * 53 % 180), uint8(i * 151), 255}
		for _, p := range trail {
			picture.Set(int(p.X*zoom), int(p.Y*zoom), ink)
		}
		for slot := range steer.Slots {
			p := s.cars[i].Position.Add(steer.SlotDirection(slot).Scale(s.cars[i].Radius))
			picture.Set(int(p.X*zoom), int(p.Y*zoom), color.Black)
		}
	}
	file, err := os.Create(filepath.Join(*trailFolder, strings.ReplaceAll(t.Name(), "/", "-")+".png"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if err := png.Encode(file, picture); err != nil {
		t.Error(err)
	}
}

func (s *scene) background(p nav.Vec) color.Color {
	solid := s.grid != nil && s.grid.Blocked(nav.Cell{X: int(p.X), Y: int(p.Y)})
	for _, o := range s.obstacles {
		solid = solid || o.Position.Dist(p) < o.Radius
	}
	if solid {
		return color.Gray{Y: 150}
	}
	return color.White
}
