package project_test

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

func TestRecipesCompile(t *testing.T) {
	source := "package recipes\n"
	for _, path := range []string{arche + "/ecs", arche + "/generic", module + "components", module + "nav", module + "systems"} {
		source += "import \"" + path + "\"\n"
	}
	for _, block := range regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read(t, filepath.Join(root, "docs", "recipes.md")), -1) {
		source += block[1]
	}
	file := filepath.Join(t.TempDir(), "recipes.go")
	if err := os.WriteFile(file, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	goCommand(t, "build", file) // with no recipes, the imports are unused
}
