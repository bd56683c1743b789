package gallery

import (
	"math"

	"github.com/archenav/arche-nav/components"
	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/avoid"
	"github.com/archenav/arche-nav/nav/steer"
	"github.com/archenav/arche-nav/systems"
)

type behavior = components.Behavior

// Behaviors returns an exhibit for each steering behaviour and each way to combine them. In most,
// avoidance is off, so that the behaviour is seen alone.
func Behaviors() []Exhibit {
	with := func(method avoid.Method) func(string, string, func(*Arena)) Exhibit {
		return func(name, about string, build func(*Arena)) Exhibit {
			return Exhibit{Name: name, About: about, method: method, height: 14, trail: 30, build: build}
		}
	}
	alone, solid := with(avoid.None), with(avoid.ORCA)
	return []Exhibit{
		alone("Seek", "Go to the target at full speed, and so overshoot it.", lured(3, hop, components.Seek)),
		solid("Arrive", "Slow down, and stop on the target.", lured(3, hop, components.Arrive)),
		solid("Flee", "Run from the target while it is near.", flee),
		solid("Pursue", "Head for where the quarry is about to be.", pursue),
		solid("Evade", "Run from where the hunter is about to be.", evade),
		alone("Wander", "Roam in smooth, seeded curves.", roamers(5)),
		alone("Path following", "Drive along a track, and turn back when leaving it.", drivers(4, components.FollowTrack)),
		alone("Crowd path following", "Drive along a track and keep apart.", drivers(22, components.FollowTrackInCrowd)),
		alone("Wall following", "Keep a wall on the right hand, or on the left.", followWalls),
		alone("Containment", "Wander, but stay within the square.", contain),
		solid("Obstacle avoidance", "Swerve round what stands in the way.", dodgeObstacles),
		alone("Collision avoidance", "Sidestep those who are on a collision course.",
			roamers(14, behavior{Do: components.AvoidCollisions, Weight: 3})),
		alone("Separation", "Make for the target, but keep a distance from the others.", separate),
		alone("Alignment", "Go the way that the neighbours go.", roamers(22, behavior{Do: components.Align, Weight: 3})),
		solid("Cohesion", "Go to the middle of the neighbours.", roamers(22, behavior{Do: components.Cohere, Weight: 1.5})),
		alone("Flocking", "Separation, alignment and cohesion together.", roamers(36, behavior{Do: components.Flock, Weight: 3})),
		solid("Leader following", "Keep behind the leader, and out of its way.", followLeader),
		solid("By priority", "Fleeing comes first; following the track gets the speed that is left.", prioritize),
		solid("Context steering", "Rate each direction for interest and for danger, and take the best.", context),
		solid("A game's own", "A function of the game's: circle round the target.", lured(8, drift, components.Custom)),
	}
}

// hop jumps to a new place every few seconds.
func hop(a *Arena, seconds float64) nav.Vec { return a.around(0.38*math.Floor(seconds/3), 7.5, 3.5) }

// cross jumps from one side of the arena to the other.
func cross(a *Arena, seconds float64) nav.Vec {
	return a.around(0.45*math.Floor(seconds/5+0.7), 10, 5.5)
}

// drift draws a figure of eight.
func drift(a *Arena, seconds float64) nav.Vec {
	return a.middle.Add(nav.Vec{X: 7 * math.Sin(seconds*0.4), Y: 3 * math.Sin(seconds*0.8)})
}

// orbit is a custom behaviour: it circles the target at three cells.
func orbit(s systems.Situation) nav.Vec {
	inwards := s.Target.Position.Sub(s.Vehicle.Position)
	return inwards.Unit().Scale(inwards.Len() - 3).Add(inwards.Unit().Perp().Scale(2)).Unit().Scale(s.Vehicle.MaxSpeed)
}

func blend(behaviors ...behavior) components.Steering {
	steering := components.Steering{MaxAccel: 12}
	copy(steering.Behaviors[:], behaviors)
	return steering
}

// roam adds wandering within the arena to some behaviours.
func roam(behaviors ...behavior) components.Steering {
	return blend(append([]behavior{{Do: components.Contain, Weight: 5}, {Do: components.Wander}}, behaviors...)...)
}

func roamers(n int, behaviors ...behavior) func(*Arena) {
	return func(a *Arena) { a.steered(n, Main, 4, roam(behaviors...)) }
}

func lured(n int, moves script, do components.Action) func(*Arena) {
	return func(a *Arena) { a.steered(n, Main, 7, blend(behavior{Do: do, Target: a.addLure(moves)})) }
}

func flee(a *Arena) {
	a.steered(16, Main, 5, blend(
		behavior{Do: components.Flee, Target: a.addLure(drift), Range: 4, Weight: 4},
		behavior{Do: components.Arrive, Point: a.middle, Range: 16}))
}

func pursue(a *Arena) {
	quarry := a.steered(1, Other, 5.5, roam())
	a.steered(2, Main, 4, blend(behavior{Do: components.Pursue, Target: quarry}))
}

func evade(a *Arena) {
	hunter := a.steered(1, Other, 4, roam())
	a.steered(10, Main, 5, roam(behavior{Do: components.Evade, Target: hunter, Range: 5, Weight: 4}))
}

func layTrack(a *Arena) {
	const corners = 24
	a.Track = steer.Track{Width: 2.6, Loop: true}
	for i := range corners {
		turns := float64(i) / corners
		a.Track.Points = append(a.Track.Points, a.around(turns, 9.5, 5.2-2.8*math.Pow(math.Sin(2*math.Pi*turns), 6)))
	}
}

func drivers(n int, do components.Action) func(*Arena) {
	return func(a *Arena) {
		layTrack(a)
		a.steered(n/2, Main, 3, blend(behavior{Do: do}))
		a.steered(n/2, Main, 3.6, blend(behavior{Do: do}))
	}
}

func followWalls(a *Arena) {
	a.wall(5, 4, 5, 6)
	a.wall(10, 6, 5, 2)
	a.wall(15, 4, 4, 6)
	a.steered(3, Main, 4, blend(behavior{Do: components.FollowWallRight}))
	a.steered(3, Other, 4, blend(behavior{Do: components.FollowWallLeft}))
}

func contain(a *Arena) {
	a.Pen = 5
	a.steered(7, Main, 4, blend(
		behavior{Do: components.Contain, Point: a.middle, Range: a.Pen, Weight: 5}, behavior{Do: components.Wander}))
}

func dodgeObstacles(a *Arena) {
	for i := range 5 {
		a.add(Scenery, a.around(float64(i)/5+0.05, 5.5, 2.8), components.Agent{Radius: 1 + 0.2*float64(i%3), Pinned: true})
	}
	a.steered(5, Main, 5, blend(
		behavior{Do: components.AvoidObstacles, Weight: 3}, behavior{Do: components.Arrive, Target: a.addLure(cross)}))
}

func separate(a *Arena) {
	a.steered(18, Main, 4, blend(
		behavior{Do: components.Separate, Range: 1.5, Weight: 3},
		behavior{Do: components.Arrive, Target: a.addLure(drift), Range: 6}))
}

func followLeader(a *Arena) {
	leader := a.steered(1, Other, 3, roam())
	a.steered(9, Main, 4.5, blend(behavior{Do: components.FollowLeader, Target: leader, Range: 2}))
}

func prioritize(a *Arena) {
	layTrack(a)
	steering := blend(
		behavior{Do: components.Flee, Target: a.addLure(drift), Range: 3.5}, behavior{Do: components.FollowTrack})
	steering.Combine = components.ByPriority
	a.steered(10, Main, 4.5, steering)
}

func context(a *Arena) {
	for i := range 6 {
		a.wall(6+5*(i%3), 3+5*(i/3)+i%2, 2, 2)
	}
	steering := blend(behavior{Do: components.Arrive, Target: a.addLure(cross)}, behavior{Do: components.AvoidWalls, Range: 2.5})
	steering.Combine, steering.MaxAccel = components.ByContext, 0
	a.steered(4, Main, 5, steering)
}
