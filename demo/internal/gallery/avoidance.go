package gallery

import (
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
)

// Avoidance returns a table, row by row: three tasks, each done by five methods.
func Avoidance() (exhibits []Exhibit) {
	methods := []Exhibit{
		{method: avoid.ORCA, About: "The default: each takes half of the least change that avoids a collision."},
		{method: avoid.HRVO, About: "Like RVO, but each sticks to the side that it has chosen."},
		{method: avoid.RVO, About: "Each expects the other to do half of the dodging."},
		{method: avoid.VO, About: "Each expects the other to hold its course, so both dither."},
		{method: avoid.None, About: "No avoidance: only walls stop them."},
	}
	tasks := []Exhibit{
		{Name: "head-on", seconds: 8, build: headOn},
		{Name: "circle", seconds: 10, build: circle},
		{Name: "doorway", seconds: 16, build: doorway},
	}
	for _, task := range tasks {
		for _, e := range methods {
			e.Name, e.seconds, e.build = e.method.String()+": "+task.Name, task.seconds, task.build
			exhibits = append(exhibits, e)
		}
	}
	return exhibits
}

func headOn(a *Arena) {
	for _, y := range []float64{3, 7, 11} {
		left, right := nav.Vec{X: 3, Y: y}, nav.Vec{X: width - 3, Y: y + (y-7)/16}
		a.traveller(Main, left, right)
		a.traveller(Other, right, left)
	}
}

func circle(a *Arena) {
	const n = 20
	for i := range n {
		a.traveller(Team(i%2), around(float64(i)/n, 6, 6), around(float64(i)/n+0.5, 6, 6))
	}
}

func doorway(a *Arena) {
	a.wall(11, 0, 2, 5)
	a.wall(11, 9, 2, 5)
	for i := range 15 {
		left := nav.Vec{X: 2 + 1.6*float64(i%3), Y: 3 + 2*float64(i/3)}
		right := left.Add(nav.Vec{X: 16.8})
		a.traveller(Main, left, right)
		a.traveller(Other, right, left)
	}
}
