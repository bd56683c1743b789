package systems_test

import (
	"math"
	"testing"

	"github.com/mlange-42/arche/ecs"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

func withTeams(s setting) setting {
	s.config.Crowd.Collide = []components.KindSet{components.Kinds(0, 1)}
	return s
}

func (a *arena) enlist(e ecs.Entity, team components.Kind) ecs.Entity {
	a.agent(e).Kind = team
	return e
}

// gate adds an obstacle that one team passes.
func (a *arena) gate(at nav.Vec, width, height float64, team components.Kind) {
	a.obstacles.Get(a.obstacle(at, width, height)).Except = components.Kinds(team)
}

func TestTeamsPassTheirOwnGatesAndNotEachOther(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a := newArena(t, withTeams(s), 40, 21)
		a.wall(20, 0, 1, 21)
		a.open(20, 9, 1, 3)
		a.open(20, 17, 1, 3)
		a.gate(xy(20.5, 10.5), 1, 3, 1)
		for i := range s.count(20) {
			west, east := xy(4+float64(i%4), 6+float64(i/4)), xy(32+float64(i%4), 6+float64(i/4))
			a.send(a.enlist(a.add(west, s.radius, s.speed), 1), east.Add(xy(-6, 6)))
			a.walker(s, east, west.Add(xy(6, 0)))
		}
		passed := [2]int{}
		a.arrive(160/s.speed, 1.5, func() {
			for _, e := range a.agents {
				if a.at(e).Dist(xy(20.5, 10.5)) < 1.2 && math.Abs(a.at(e).X-20.5) < 0.5 {
					passed[a.agent(e).Kind]++
				}
			}
		})
		if passed[0] > 0 || passed[1] == 0 {
			t.Errorf("the teams spent %v ticks in the gate of the second", passed)
		}
	})
}

func TestTeamsMeetHeadOnAndShareOneGoal(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		a := newArena(t, withTeams(s), 30, 20)
		for i := range s.count(30) {
			from := xy(2+float64(i%2*25), 2+float64(i/2)*0.95)
			a.send(a.enlist(a.add(from, s.radius, s.speed), components.Kind(i%2)), xy(15, 10))
		}
		a.arrive(60/s.speed, 12*s.radius)
		a.standStill(6)
	})
}

func TestTeamsGoRoundAnEnemyWhoHoldsADoor(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		a := doorArena(t, withTeams(s), 1, 1)
		a.open(20, 16, 1, 1)
		a.agent(a.enlist(a.add(mid(20, 10), 0.45, 0), 1)).Pinned = true
		a.walker(s, mid(15, 10), mid(25, 10))
		a.arrive(10, 0.1)
	})
}

func TestTeamsThatShareAKindAreJoinedAndOthersStayApart(t *testing.T) {
	grid := blankGrid(t, nav.GridConfig{Width: 20, Height: 20})
	s := sceneOn(t, grid, systems.Config{
		Grids: map[components.Kind]*nav.Grid{2: grid, 3: blankGrid(t, nav.GridConfig{Width: 5, Height: 5, CellSize: 4}), 4: grid, 5: grid},
		Crowd: systems.CrowdConfig{Collide: []components.KindSet{components.Kinds(1, 2, 3), components.Kinds(3, 4, 40)}},
	})
	var agents []ecs.Entity
	for _, kind := range []components.Kind{2, 3, 4, 0, 1, 5, 200} {
		agents = append(agents, give(s, s.spawn(xy(10, 10)), components.Agent{Radius: 0.5, MaxSpeed: 4, Kind: kind}))
	}
	for range 120 {
		s.plugin.Update(&s.world)
	}
	at := func(i int) nav.Vec { return part[components.Position](s, agents[i]).Vec() }
	for i := range agents {
		if gap := at(i).Dist(at((i + 1) % 3)); i < 3 && gap < 0.95 {
			t.Errorf("agent %d is %.2f from the next", i, gap)
		} else if i >= 3 && at(i) != xy(10, 10) {
			t.Errorf("agent %d collides with nobody, but has moved to %v", i, at(i))
		}
	}
}
