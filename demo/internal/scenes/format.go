package scenes

import (
	"fmt"
	"strconv"
	"time"

	"github.com/archenav/arche-nav/demo/internal/siege"
)

// grouped writes a number that is not negative with commas between its thousands.
func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

// clock writes ticks as minutes and seconds.
func clock(ticks int) string {
	seconds := (ticks + siege.TPS - 1) / siege.TPS
	return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
}

// brief writes a time with about three digits.
func brief(d time.Duration) string {
	switch micros := float64(d) / float64(time.Microsecond); {
	case micros < 100:
		return fmt.Sprintf("%.1f µs", micros)
	case micros < 1000:
		return fmt.Sprintf("%.0f µs", micros)
	default:
		return fmt.Sprintf("%.1f ms", micros/1000)
	}
}
