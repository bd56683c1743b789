package nav_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/archenav/arche-nav/internal/fixture"
	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

// plainAStar is the baseline's A* for any rules: flat arrays, move masks, whole costs, a binary heap, the exact
// distance on open ground as its estimate, and ties to the deeper node.
type plainAStar struct {
	config  nav.GridConfig
	offsets [8]int
	moves   []uint8
	costs   []uint8
	nodes   []struct{ cost, stamp, parent uint32 }
	stamp   uint32
	open    []plainEntry
}

type plainEntry struct {
	key  uint64
	x, y int32
}

const halfStraight, halfDiagonal = 2378, 3363

func plainSteps() (dx, dy [8]int) {
	return [8]int{1, -1, 0, 0, 1, -1, 1, -1}, [8]int{0, 0, 1, -1, 1, 1, -1, -1}
}

func newPlainAStar(g *nav.Grid) *plainAStar {
	s, ref := &plainAStar{config: g.Config()}, reference{grid: g}
	s.nodes = make([]struct{ cost, stamp, parent uint32 }, g.Width()*g.Height())
	dx, dy := plainSteps()
	for _, c := range allCells(g) {
		var moves uint8
		for d := 0; d < 8 && !g.Blocked(c); d++ {
			if s.offsets[d] = dy[d]*g.Width() + dx[d]; !math.IsInf(ref.step(c, cell(c.X+dx[d], c.Y+dy[d])), 1) {
				moves |= 1 << d
			}
		}
		s.moves, s.costs = append(s.moves, moves), append(s.costs, uint8(g.Cost(c)))
	}
	return s
}

func (s *plainAStar) find(from, to nav.Cell) float64 {
	c, lengths := &s.config, [2]uint32{halfStraight, halfDiagonal}
	if c.EqualSteps || c.Hex != nav.Squares {
		lengths[1] = halfStraight
	}
	short, even := 2*int(lengths[1]-lengths[0]), int(c.Hex+1)&1
	if c.FourWay {
		short = 2 * halfStraight
	}
	stepX, stepY := plainSteps()
	start, goal := from.Y*c.Width+from.X, to.Y*c.Width+to.X
	s.stamp++
	s.nodes[start].cost, s.nodes[start].stamp = 0, s.stamp
	for s.open = append(s.open[:0], plainEntry{math.MaxUint32, int32(from.X), int32(from.Y)}); len(s.open) > 0; {
		top := s.pop()
		at, cost := int(top.y)*c.Width+int(top.x), ^uint32(top.key)
		if cost != s.nodes[at].cost {
			continue
		} else if at == goal {
			return float64(cost) / (2 * halfStraight)
		}
		for moves := s.moves[at]; moves != 0; moves &= moves - 1 {
			d := bits.TrailingZeros8(moves) & 7
			next, payer := at+s.offsets[d], at
			if c.PayOnEntry {
				payer = next
			}
			n, through := &s.nodes[next], cost+lengths[d>>2]*(uint32(s.costs[payer])+uint32(s.costs[next]))
			if n.stamp == s.stamp && through >= n.cost {
				continue
			}
			n.cost, n.stamp, n.parent = through, s.stamp, uint32(at)
			x, y := int(top.x)+stepX[d], int(top.y)+stepY[d]
			dx, dy, estimate := max(x-to.X, to.X-x), max(y-to.Y, to.Y-y), 0
			switch c.Hex {
			case nav.Squares:
				estimate = max(dx, dy)*2*halfStraight + min(dx, dy)*short
			case nav.HexOddRows, nav.HexEvenRows:
				dx = 2*(x-to.X) + (y+even)&1 - (to.Y+even)&1
				estimate = max(2*dy, max(dx, -dx)+dy) * halfStraight
			default:
				dy = 2*(y-to.Y) + (x+even)&1 - (to.X+even)&1
				estimate = max(2*dx, max(dy, -dy)+dx) * halfStraight
			}
			s.push(plainEntry{uint64(through+uint32(estimate))<<32 | uint64(^through), int32(x), int32(y)})
		}
	}
	return math.Inf(1)
}

func (s *plainAStar) push(e plainEntry) {
	s.open = append(s.open, e)
	i := len(s.open) - 1
	for ; i > 0 && s.open[(i-1)/2].key > e.key; i = (i - 1) / 2 {
		s.open[i] = s.open[(i-1)/2]
	}
	s.open[i] = e
}

func (s *plainAStar) pop() plainEntry {
	open := s.open
	top, last, i := open[0], len(open)-1, 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && open[child+1].key < open[child].key {
			child++
		}
		if open[child].key >= open[last].key {
			break
		}
		open[i] = open[child]
	}
	open[i], s.open = open[last], open[:last]
	return top
}

// ruledMap copies a map under other rules. It gets a straight fence of eight cells for each so many of its
// cells, and likewise a patch of forest of 8×8.
func ruledMap(tb testing.TB, original *nav.Grid, config nav.GridConfig, perWall, perLedge, perForest int) *nav.Grid {
	config.Width, config.Height = original.Width(), original.Height()
	w := world{Grid: newGrid(tb, config), rng: rand.New(rand.NewPCG(1, 1))}
	for _, c := range allCells(original) {
		w.SetBlocked(c, original.Blocked(c))
	}
	count := func(per int) int { return config.Width * config.Height * min(per, 1) / max(per, 1) }
	for n := range count(perWall) + count(perLedge) {
		c, dx := w.cell(), w.rng.IntN(2)
		for k := range 8 {
			from := cell(c.X+k*dx, c.Y+k*(1-dx))
			to := cell(from.X+1-dx, from.Y+dx)
			w.SetFence(from, to, true)
			w.SetFence(to, from, n < count(perWall))
		}
	}
	for range count(perForest) {
		c := w.cell()
		w.SetCostRect(rect(c.X, c.Y, c.X+8, c.Y+8).Intersect(w.Bounds()), 3)
	}
	w.Bake()
	return w.Grid
}

// BenchmarkRules gives the speed-up of Find over plain A* under each kind of rules, on 100 scenario rows of each game map.
func BenchmarkRules(b *testing.B) {
	for _, rules := range []struct {
		name                         string
		config                       nav.GridConfig
		perWall, perLedge, perForest int
	}{
		{name: "default"},
		{name: "four-way", config: nav.GridConfig{FourWay: true}},
		{name: "cut", config: nav.GridConfig{Corners: nav.CutCorners}},
		{name: "squeeze", config: nav.GridConfig{Corners: nav.SqueezeCorners}},
		{name: "equal", config: nav.GridConfig{EqualSteps: true}},
		{name: "roguelike", config: nav.GridConfig{Corners: nav.SqueezeCorners, EqualSteps: true, PayOnEntry: true}},
		{name: "forests", config: nav.GridConfig{PayOnEntry: true}, perForest: 1000},
		{name: "thin-walls", perWall: 500},
		{name: "ledges", config: nav.GridConfig{Corners: nav.CutCorners}, perWall: 1000, perLedge: 1000},
		{name: "hex-rows", config: nav.GridConfig{Hex: nav.HexOddRows}},
		{name: "hex-columns", config: nav.GridConfig{Hex: nav.HexEvenColumns}},
		{name: "hex-all", config: nav.GridConfig{Hex: nav.HexEvenRows, PayOnEntry: true}, perWall: 1000, perLedge: 1000, perForest: 1000},
	} {
		for _, name := range []string{"ht_chantry", "den520d", "brc202d", "AR0011SR", "Aftershock", "Berlin_0_512", "TheFrozenSea"} {
			b.Run(rules.name+"/"+name, func(b *testing.B) {
				file := fixture.Shared(b, "maps/"+name+".map")
				level, err := levels.Load(file, levels.Options{})
				if err != nil {
					b.Fatal(err)
				}
				rows, err := levels.LoadScenarios(file + ".scen")
				if err != nil {
					b.Fatal(err)
				}
				raceAStar(b, ruledMap(b, level.Grid, rules.config, rules.perWall, rules.perLedge, rules.perForest), rows)
			})
		}
	}
}

func raceAStar(b *testing.B, grid *nav.Grid, rows []levels.Scenario) {
	const trips = 100
	plain, finder := newPlainAStar(grid), nav.NewFinder(grid)
	var chosen []levels.Scenario
	for k := range trips {
		if row := rows[k*len(rows)/trips]; finder.Find(row.From, row.To).Status == nav.Found {
			chosen = append(chosen, row)
		}
	}
	var slow, fast time.Duration
	for b.Loop() {
		var costs [trips]float64
		start := time.Now()
		for k, row := range chosen {
			costs[k] = plain.find(row.From, row.To)
		}
		slow, start = slow+time.Since(start), time.Now()
		for k, row := range chosen {
			if got := finder.Find(row.From, row.To).Cost; !near(got, costs[k]) {
				b.Fatalf("%v to %v costs %v, and by plain A* %v", row.From, row.To, got, costs[k])
			}
		}
		fast += time.Since(start)
	}
	b.ReportMetric(float64(fast.Microseconds())/float64(b.N*len(chosen)), "µs/route")
	b.ReportMetric(float64(slow)/float64(fast), "×A*")
}
