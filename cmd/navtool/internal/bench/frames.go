package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/archenav/arche-nav/nav"
)

// MinSide is the side of the smallest map on which the scenes have room.
const MinSide = 128

func frameScenes() []scene {
	return []scene{
		{"flood", flood(false)}, {"flood-smooth", flood(true)},
		{"door", heldDoor}, {"penalty", penaltyOnGoal}, {"dijkstra", dijkstra},
		{"width", newWidths(1)}, {"widths", newWidths(8)}, {"nearest", nearestOfMany}, {"flee", boundlessFlee},
		{"edit", largeEdit(1)}, {"edit-widths", largeEdit(4)}, {"link", oneMoreLink},
		{"obstacles", movingObstacles(0)}, {"spawn", spawnOnOnePoint(4000)}, {"giant", flock(true)},
	}
}

// Scenes returns the names of the scenes of the parts frames and crowds.
func Scenes() (names []string) {
	for _, sc := range append(frameScenes(), crowdScenes()...) {
		if !slices.Contains(names, sc.name) {
			names = append(names, sc.name)
		}
	}
	return append(names, capacityScene)
}

func (r *run) usualSides() []int {
	if r.Quick {
		return []int{MinSide}
	}
	return []int{512, 1024, 2048}
}

func (r *run) frames() error {
	sides := r.usualSides()
	first, err := r.squareMap(sides[0])
	if len(r.Sides) > 0 {
		sides = r.Sides
	}
	if err != nil {
		return err
	}
	flooded, err := r.play(frameScenes()[0], first, 1)
	if err != nil {
		return err
	}
	yardstick := flooded.ticks.quantile(0.5)
	r.row("Frames: Update on one worker. The yardstick is the median tick of a flood of requests on %s: %.2f ms", first.Name, millis(yardstick))
	r.row("scene|map|side|worst ms|yardsticks|mean ms|ticks to answer|")
	for _, side := range sides {
		m, err := r.squareMap(side)
		if err != nil {
			return err
		}
		for _, sc := range frameScenes() {
			if !r.picked(sc.name) {
				continue
			}
			shown, err := r.play(sc, m, 1)
			if err != nil {
				return err
			}
			worst, answer := shown.ticks.quantile(1), "-"
			if shown.answer > 0 {
				answer = strconv.Itoa(shown.answer)
			}
			r.row("%s|%s|%d|%.2f|%.2f×|%.2f|%s|", sc.name, m.Name, side, millis(worst), ratio(worst, yardstick), millis(shown.ticks.mean()), answer)
		}
	}
	return nil
}

// squareMap returns a map of a side whose cells are 1 wide: one of the run's, enlarged if need be, or else
// a generated one. Of several it takes the largest, and of those the crowds' map or the roomiest.
func (r *run) squareMap(side int) (Map, error) {
	var best *Map
	crowds := r.crowdMap().Name
	for i := range r.Maps {
		m := &r.Maps[i]
		width := m.grid.Width()
		if width != m.grid.Height() || side%width != 0 || side > maxEnlargement*width {
			continue
		}
		if best == nil || width > best.grid.Width() ||
			width == best.grid.Width() && best.Name != crowds && (m.Name == crowds || len(m.places) > len(best.places)) {
			best = m
		}
	}
	if best == nil {
		grid, err := suburb(side)
		if err != nil {
			return Map{}, err
		}
		return newMap("suburb", grid), nil
	}
	return best.enlarged(side / best.grid.Width())
}

// maxEnlargement is the factor past which an enlarged map is too empty to stand for one of its size.
const maxEnlargement = 4

// enlarged returns the map with each cell made a square of cells that are 1 wide.
func (m *Map) enlarged(factor int) (Map, error) {
	grid, err := nav.NewGrid(nav.GridConfig{Width: factor * m.grid.Width(), Height: factor * m.grid.Height(), FourWay: m.grid.FourWay()})
	if err != nil {
		return Map{}, err
	}
	for c := range cells(m.grid) {
		block := square(nav.Cell{X: factor*c.X + factor/2, Y: factor*c.Y + factor/2}, factor)
		if err := cmp.Or(grid.SetBlockedRect(block, m.grid.Blocked(c)), grid.SetCostRect(block, m.grid.Cost(c))); err != nil {
			return Map{}, err
		}
	}
	if factor == 1 {
		return newMap(m.Name, grid), nil
	}
	return newMap(fmt.Sprintf("%s×%d", m.Name, factor), grid), nil
}
