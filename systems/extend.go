package systems

import "slices"

// extend returns s with at least n elements. Those within its capacity keep their old contents,
// so that the memory they hold is used again.
func extend[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	return slices.Grow(s, n-len(s))[:n]
}
