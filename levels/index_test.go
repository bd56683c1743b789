package levels_test

import (
	"strings"
	"testing"

	"github.com/archenav/arche-nav/levels"
	"github.com/archenav/arche-nav/nav"
)

func TestOptionsAskForTheIndex(t *testing.T) {
	for _, c := range []struct {
		opts    levels.Options
		status  nav.IndexStatus
		warning string
	}{
		{levels.Options{}, nav.NoIndex, ""},
		{levels.Options{Index: true}, nav.IndexInUse, ""},
		{levels.Options{Index: true, EqualSteps: true}, nav.NoIndex, "EqualSteps"},
	} {
		level, err := levels.Parse([]byte("....\n.#..\n....\n"), c.opts)
		if err != nil {
			t.Fatal(err)
		}
		warnings := strings.Join(level.Warnings, "")
		if level.Grid.Index() != c.status || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%+v: the index is %v, with warnings %q", c.opts, level.Grid.Index(), warnings)
		}
	}
}
