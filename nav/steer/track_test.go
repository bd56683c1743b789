package steer_test

import (
	"math"
	"testing"

	"github.com/archenav/arche-nav/nav"
	"github.com/archenav/arche-nav/nav/steer"
)

func offTrack(track steer.Track) func(nav.Vec) float64 {
	return func(p nav.Vec) float64 {
		least := math.Inf(1)
		for i, from := range track.Points {
			if i+1 < len(track.Points) || track.Loop {
				least = min(least, p.OnSegment(from, track.Points[(i+1)%len(track.Points)]).Dist(p))
			}
		}
		return least
	}
}

func TestFollowTrackCrossesItselfAndStopsAtTheEnd(t *testing.T) {
	track := steer.Track{Points: []nav.Vec{at(2, 10), at(22, 10), at(22, 10), at(22, 3), at(12, 3), at(12, 17), at(29, 15)}}
	s, next := newScene(t, car(5, 10.5, nav.Vec{})), 0
	s.run(20, func(_ int, v steer.Vehicle) (wish nav.Vec) {
		wish, next = v.FollowTrack(track, next)
		return wish
	})
	if off := s.highest(offTrack(track)); off > 0.6 {
		t.Errorf("strayed %v", off)
	}
	if v, driven := s.cars[0], length(s.trails[0]); v.Position.Dist(at(29, 15)) > 0.01 || driven < 60 || driven > 66 {
		t.Errorf("at %v after %v of 65 units", v.Position, driven)
	}
}

func TestFollowTrackWithFewPoints(t *testing.T) {
	v := car(0, 0, nav.Vec{})
	if wish, _ := v.FollowTrack(steer.Track{}, 3); wish != (nav.Vec{}) {
		t.Errorf("an empty track gives %v", wish)
	}
	if wish, _ := v.FollowTrack(steer.Track{Points: []nav.Vec{at(0, 9)}, Loop: true}, 0); wish != at(0, 4) {
		t.Errorf("a single point gives %v", wish)
	}
}

func TestCrowdLapsATrackAbreast(t *testing.T) {
	track := steer.Track{Points: []nav.Vec{at(4, 4), at(27, 4), at(28, 15), at(16, 12), at(5, 16)}, Width: 4, Loop: true}
	s := newScene(t, platoon(15, at(6, 3), 1, 1)...)
	for i := range s.cars {
		s.cars[i].MaxSpeed = 3 + float64(i%4)/3
	}
	next := make([]int, len(s.cars))
	s.run(30, func(i int, v steer.Vehicle) (wish nav.Vec) {
		wish, next[i] = v.FollowTrackInCrowd(track, next[i], s.neighbors(i, 2), 0.7)
		return wish
	})
	if off := s.highest(offTrack(track)); off > 2 || s.closest() < 0.6 {
		t.Errorf("strayed %v from the line; two came within %v", off, s.closest())
	}
	for _, trail := range s.trails {
		if length(trail) < 80 {
			t.Errorf("drove only %v, and a lap is 70", length(trail))
		}
	}
}

func TestFollowTrackJoinsTheNearestStretch(t *testing.T) {
	for _, loop := range []bool{false, true} {
		track := steer.Track{Points: []nav.Vec{at(0, 0), at(40, 0), at(40, 40), at(0, 40)}, Loop: loop}
		if wish, next := car(40, 20, nav.Vec{}).FollowTrack(track, 0); next != 2 || wish.Dist(at(0, 4)) > 1e-9 {
			t.Errorf("loop %v: heads for point %d by %v", loop, next, wish)
		}
	}
}
