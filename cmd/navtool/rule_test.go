package main

import (
	"reflect"
	"testing"

	"github.com/archenav/arche-nav/levels"
)

func TestParseRule(t *testing.T) {
	for text, want := range map[string]levels.Rule{
		"layer=Rocks, trees":                  {Layer: "Rocks, trees"},
		"layer=Rocks, trees, open, cost=2":    {Layer: "Rocks, trees", Open: true, Cost: 2},
		`name="a,open",value="\"",property=p`: {Name: "a,open", Value: `"`, Property: "p"},
		"property=sum,value=1+1=2":            {Property: "sum", Value: "1+1=2"},
		"link=to,two-way,link-tag=4,id=1":     {Link: "to", TwoWay: true, LinkTag: 4, IDs: []int{1}},
	} {
		if got, err := parseRule(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "layer=a,opn", `layer="a`, `layer="a"b`, "layer=a,", "link-tag=x"} {
		if got, err := parseRule(text); err == nil {
			t.Errorf("%s gives %+v", text, got)
		}
	}
}

func TestWorldFlags(t *testing.T) {
	t.Chdir("../../levels/testdata/realm")
	for _, o := range []outcome{
		{line: "info realm.world", out: `point    "ladder" in "cellar" at 504, 328`, log: "navtool: warning: no layer or rule names the walls"},
		{line: "route realm.world guard chest", code: exitFailed, log: "unreachable"},
		{line: "route realm.world guard chest -side-by-side -rule link=to", out: "cell     0,0 link\n"},
		{line: "info realm.world -project lost.tiled-project", code: exitFailed, log: `project "lost.tiled-project"`},
		{line: "route realm.world field_0_0/guard keep/trapdoor", out: "found", log: "guessed"},
		{line: "info realm.world -index -equal-steps", out: "equal-steps", log: "index"},
		drawn("text realm.world -map keep -map field*", ".##.../....#."),
	} {
		o.check(t)
	}
}
