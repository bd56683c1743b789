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
		{Name: "circle", seconds: 12, build: circle},
		{Name: "doorway", seconds: 16, build: doorway},
	}
	for _, task := range tasks {
		for _, e := range methods {
			e.Name, e.seconds, e.build = e.method.String()+": "+task.Name, task.seconds, task.build
			e.height, e.trail = 20, 150
			exhibits = append(exhibits, e)
		}
	}
	return exhibits
}

func headOn(a *Arena) {
	for _, y := range []float64{4, 10, 16} {
		left, right := nav.Vec{X: 3, Y: y}, nav.Vec{X: width - 3, Y: y + (y-10)/24}
		a.traveller(Main, left, right)
		a.traveller(Other, right, left)
	}
}

func circle(a *Arena) {
	const n = 16
	for i := range n {
		a.traveller(Team(i%2), a.around(float64(i)/n, 8.5, 8.5), a.around(float64(i)/n+0.5, 8.5, 8.5))
	}
}

func doorway(a *Arena) {
	a.wall(11, 0, 2, 7)
	a.wall(11, 13, 2, 7)
	for i := range 15 {
		left := nav.Vec{X: 2 + 1.6*float64(i%3), Y: 4 + 3*float64(i/3)}
		right := left.Add(nav.Vec{X: 16.8})
		a.traveller(Main, left, right)
		a.traveller(Other, right, left)
	}
}
