// Package memory holds what the systems keep inside components from tick to tick. Games save it
// but cannot see it, so it may change between releases.
//
// It is saved by field name. Add and drop fields freely, as long as zero suits a new agent, but
// give a field a new name when its type or meaning changes. No field may hold a pointer.
package memory

import "encoding/json"

// Sealed holds a value that only [Open] and JSON can reach.
type Sealed[T Agent | Steering] struct{ value T }

// Open returns the value in s.
func Open[T Agent | Steering](s *Sealed[T]) *T { return &s.value }

// MarshalJSON implements json.Marshaler.
func (s Sealed[T]) MarshalJSON() ([]byte, error) { return json.Marshal(s.value) }

// UnmarshalJSON implements json.Unmarshaler.
func (s *Sealed[T]) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &s.value) }
