package siege

import (
	"fmt"
	"testing"
)

func BenchmarkTick(b *testing.B) {
	for _, agents := range []int{500, 10_000} {
		b.Run(fmt.Sprint(agents), func(b *testing.B) {
			g := start(b, Config{Level: builtin(b, "town"), Agents: agents, Endless: true})
			b.ReportAllocs()
			for b.Loop() {
				g.Tick()
			}
		})
	}
}
