package main

import "testing"

func TestMatchesRunSideBySideAndFollowTheirSeeds(t *testing.T) {
	results, err := playAll(15*tps, 1, 2, 1)
	if err != nil {
		t.Fatal(err)
	}
	if results[0] != results[2] || results[0].hash == results[1].hash {
		t.Errorf("seeds 1, 2 and 1 gave %+v", results)
	}
	if r := results[0]; r.arrivals < agents/2 || r.served <= agents {
		t.Errorf("too little happened: %+v", r)
	}
}
