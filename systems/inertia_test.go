package systems_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/systems"
)

// drive is the limits of an agent: in cells a second squared, and radians a second.
type drive struct{ accel, turn float64 }

func eachDrive(t *testing.T, scene func(t *testing.T, s setting, d drive)) {
	for _, d := range []drive{{accel: 2}, {accel: 12}, {turn: 3}, {accel: 5, turn: 2}} {
		t.Run(fmt.Sprint(d), func(t *testing.T) {
			asStated(t, 0.3, func(t *testing.T, s setting) { scene(t, s, d) })
		})
	}
}

// limit gives all agents a drive, and returns a check that counts the ticks in which one exceeds it.
func (a *arena) limit(d drive) (check func(), excesses *int) {
	excesses = new(int)
	before := make([]components.Agent, len(a.agents))
	for i, e := range a.agents {
		agent := a.agent(e)
		agent.MaxAccel, agent.TurnRate, agent.Facing = d.accel*a.cell, d.turn, xy(0, 1)
		before[i] = *agent
	}
	return func() {
		for i, e := range a.agents {
			now, was := a.agent(e), &before[i]
			jolts := d.accel > 0 && now.Velocity.Dist(was.Velocity)*60 > 1.001*now.MaxAccel
			skids := d.turn > 0 && math.Abs(now.Facing.Cross(now.Velocity)) > 0.05*now.MaxSpeed
			if d.turn > 0 && now.Facing.Dist(was.Facing)*60 > 1.001*d.turn {
				a.tb.Fatalf("tick %d: agent %d turns from %v to %v", a.ticks, i, was.Facing, now.Facing)
			}
			if jolts || skids {
				if *excesses++; *excesses == 1 {
					a.tb.Logf("tick %d: agent %d at %v goes from %v to %v, facing %v", a.ticks, i, a.at(e), was.Velocity, now.Velocity, now.Facing)
				}
			}
			*was = *now
		}
	}, excesses
}

const winding = "" +
	"........................../" +
	"........................../" +
	"######################..../" +
	"........................../" +
	".#########################/" +
	"......#.........#........./" +
	"......#....#....#....#..../" +
	"...........#.........#...."

func TestInertiaHoldsOnRoutesAndFields(t *testing.T) {
	eachDrive(t, func(t *testing.T, s setting, d drive) {
		for _, way := range []string{"route", "field", "four-way route", "four-way field"} {
			t.Run(way, func(t *testing.T) {
				s.fourWay = strings.HasPrefix(way, "four")
				a, goal := drawnArena(t, withField(s, systems.DistanceField{ID: lure}), winding), mid(24, 7)
				if a.source(goal); strings.HasSuffix(way, "field") {
					a.follower(s, mid(1, 0), goal, components.FieldFollower{})
				} else {
					a.walker(s, mid(1, 0), goal)
				}
				check, excesses := a.limit(d)
				limit := 14 + 84/s.speed + 24/max(d.accel, 2)
				if s.fourWay {
					limit *= 2
				}
				a.arrive(limit, 0.05, check)
				for range 60 {
					a.tick()
					check()
				}
				if a.isAt(a.agents[0], goal, 0.05); *excesses > 0 {
					t.Errorf("it exceeds its limits in %d ticks", *excesses)
				}
				a.standStill(0)
			})
		}
	})
}

func TestInertiaBrakesForAGoalAndTurnsBack(t *testing.T) {
	eachDrive(t, func(t *testing.T, s setting, d drive) {
		a := newArena(t, s, 50, 20)
		e := a.walker(s, xy(3, 10), xy(40, 10))
		check, excesses := a.limit(d)
		a.until(4, func() bool { check(); return false })
		if speed := a.velocity(e).Len(); speed < 0.99*s.speed {
			t.Errorf("it has only come to a speed of %.2f", speed)
		}
		a.send(e, xy(5, 9))
		a.arrive(8+2*s.speed/max(d.accel, 2), 0.01, check, func() {
			if a.at(e).X < 4.95 {
				t.Fatalf("it overshoots to %v", a.at(e))
			}
		})
		a.send(e, xy(5.2, 9.3))
		a.arrive(3, 0.01, check)
		if *excesses > 0 {
			t.Errorf("it exceeds its limits in %d ticks", *excesses)
		}
	})
}

func TestInertiaLetsAChaserKeepUp(t *testing.T) {
	eachDrive(t, func(t *testing.T, s setting, d drive) {
		a := newArena(t, s, 80, 12)
		chaser := a.add(xy(3, 4), s.radius, s.speed)
		check, excesses := a.limit(d)
		target := a.obstacle(xy(8, 7), 0, 0)
		a.obstacles.Get(target).Open = true
		a.plugin.Request(chaser, components.PathRequest{Target: target, Within: 1.5 * a.cell})
		out := 0
		a.until(20, func() bool {
			a.put(target, xy(8+a.seconds()*s.speed/2, 7))
			if check(); a.seconds() > 12 && !a.agent(chaser).InRange {
				out++
			}
			return false
		})
		if out > 0 || *excesses > 0 {
			t.Errorf("it is out of range in %d ticks, and exceeds its limits in %d", out, *excesses)
		}
	})
}

func TestInertiaGetsACrowdThroughADoor(t *testing.T) {
	eachDrive(t, func(t *testing.T, s setting, d drive) {
		a := doorArena(t, s, 3, 1)
		a.stream(s, s.count(20), xy(8, 3), xy(18, 18), xy(25, 3), xy(35, 18))
		a.stream(s, 4, xy(37, 3), xy(40, 18), xy(2, 3), xy(6, 18))
		check, excesses := a.limit(d)
		a.arrive(15+80/s.speed, 4*s.radius, check)
		if share := float64(*excesses) / float64(a.ticks*len(a.agents)); share > 0.15 {
			t.Errorf("agents collide or sidle in %.0f%% of their ticks", 100*share)
		}
		a.standStill(12)
	})
}

func TestInertiaLetsACrowdSettleAtOnePoint(t *testing.T) {
	eachDrive(t, func(t *testing.T, s setting, d drive) {
		a := newArena(t, s, 30, 20)
		for _, e := range a.squad(s, s.count(20), 4, xy(3, 7)) {
			a.send(e, xy(20, 10))
		}
		check, _ := a.limit(d)
		a.arrive(15+30/s.speed, 12*s.radius, check)
		a.standStill(10)
	})
}

func TestInertiaHoldsForAPlayerAndIgnoresBadLimits(t *testing.T) {
	a := newArena(t, setting{cell: 1}, 20, 20)
	player := a.add(xy(2, 2), 0.3, 4)
	a.agent(player).Manual, a.agent(player).MaxAccel = true, 8
	a.steer(player, xy(4, 0))
	for i, bad := range []float64{math.NaN(), -1, math.Inf(1), math.MaxFloat64} {
		e := a.send(a.add(xy(2, 6+3*float64(i)), 0.3, 4), xy(10, 6+3*float64(i)))
		a.agent(e).MaxAccel, a.agent(e).TurnRate, a.agent(e).Facing = bad, bad, xy(bad, 0)
	}
	if a.runFor(0.25); math.Abs(a.velocity(player).X-2) > 1e-9 {
		t.Errorf("after a quarter of a second the player goes by %v", a.velocity(player))
	}
	a.arrive(2, 0.01)
	for _, e := range a.agents {
		if facing := a.agent(e).Facing; !(facing.Dist(xy(1, 0)) < 0.01) {
			t.Errorf("an agent faces %v", facing)
		}
	}
}

func TestFacingIsSteadyInACrowd(t *testing.T) {
	eachSetting(t, func(t *testing.T, s setting) {
		a := doorArena(t, s, 2, 1)
		a.stream(s, 40, xy(8, 3), xy(18, 18), xy(30, 3), xy(38, 18))
		a.tick()
		var turned, veered float64
		was := make([]components.Agent, len(a.agents))
		a.arrive(160/s.speed, 4*s.radius, func() {
			for i, e := range a.agents {
				now := a.agent(e)
				if step := now.Facing.Dist(was[i].Facing); math.Abs(now.Facing.Len()-1) > 1e-9 || step > 0.35 && was[i].Facing != (nav.Vec{}) {
					t.Fatalf("tick %d: agent %d turns from %v to %v", a.ticks, i, was[i].Facing, now.Facing)
				} else if was[i].Velocity != (nav.Vec{}) && now.Velocity != (nav.Vec{}) {
					turned, veered = turned+step, veered+now.Velocity.Unit().Dist(was[i].Velocity.Unit())
				}
				was[i] = *now
			}
		})
		if turned > veered/2 {
			t.Errorf("their facings turn by %.0f in all, and their velocities by %.0f", turned, veered)
		}
	})
}

func TestFacingFollowsTheWayAndThenTheTarget(t *testing.T) {
	atCellSizes(t, func(t *testing.T, s setting) {
		for _, turn := range []float64{0, 4} {
			a := newArena(t, s, 20, 20)
			archer, target := a.add(xy(10, 18), 0.3, 4), a.add(xy(10, 8), 0.3, 0)
			a.agent(archer).TurnRate = turn
			a.plugin.Request(archer, components.PathRequest{Target: target, Within: 5 * a.cell})
			faces := func(way nav.Vec) {
				t.Helper()
				if a.runFor(1); a.agent(archer).Facing.Dist(way) > 0.01 {
					t.Errorf("with a turn rate of %v it faces %v, want %v", turn, a.agent(archer).Facing, way)
				}
			}
			faces(xy(0, -1))
			faces(xy(0, -1))
			a.until(1, func() bool {
				a.put(target, a.at(target).Lerp(a.at(archer).Add(xy(3, 0)), 0.15))
				return false
			})
			faces(a.at(target).Sub(a.at(archer)).Unit())
		}
	})
}

func TestTerrainSpeedMakesCostTime(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		s.config.Crowd.TerrainSpeed = true
		a := newArena(t, withField(s, systems.DistanceField{ID: lure}), 31, 16)
		a.grid.SetCostRect(a.area(10, 0, 10, 16), 3)
		a.source(xy(30.5, 6.5))
		a.walker(s, xy(0.5, 2.5), xy(30.5, 2.5))
		a.follower(s, xy(0.5, 6.5), xy(30.5, 6.5), components.FieldFollower{})
		player := a.add(xy(0.5, 10.5), s.radius, 2*s.speed)
		a.agent(player).Manual = true
		a.steer(player, xy(s.speed, 0))
		a.runFor(25 / s.speed)
		for i, e := range a.agents {
			a.isAt(e, xy(10+15.5/3, 2.5+4*float64(i)), 0.15)
		}
		a.arrive(25.5/s.speed, 0.01)
		if a.seconds() < 49.5/s.speed || a.agent(a.agents[0]).MaxSpeed != s.speed*a.cell {
			t.Errorf("they took %.2f s, and one has a MaxSpeed of %v", a.seconds(), a.agent(a.agents[0]).MaxSpeed)
		}
	})
}

func TestTerrainSpeedDoesNotJamACrowd(t *testing.T) {
	asStated(t, 0.3, func(t *testing.T, s setting) {
		s.config.Crowd.TerrainSpeed = true
		a := doorArena(t, s, 3, 4)
		a.grid.SetCostRect(a.area(18, 0, 8, 21), 4)
		a.stream(s, s.count(20), xy(3, 3), xy(15, 18), xy(30, 3), xy(42, 18))
		a.stream(s, s.count(10), xy(30, 3), xy(42, 18), xy(3, 3), xy(15, 18))
		a.arrive(160/s.speed, 3*s.radius)
	})
}

// Others press them against the rocks, where they come to rest with a wish that leads a hair into the wall.
func TestInertiaSetsOffAgainFromAWall(t *testing.T) {
	for seed := range uint64(40) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			s := setting{cell: 16, seed: seed, radius: 0.45, speed: 5}
			a := newArena(t, s, 36, 16)
			for range 7 {
				a.wall(10+a.rng.IntN(14), a.rng.IntN(13), 1+a.rng.IntN(3), 1+a.rng.IntN(3))
			}
			group := a.squad(s, 16, 4, xy(2, 5))
			a.limit(drive{accel: 6, turn: float64(seed % 2 * 3)})
			a.march(group, systems.GroupOrder{Goal: xy(31, 8), Formation: systems.Line})
			a.arrive(40, 12)
		})
	}
}
