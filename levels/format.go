package levels

import (
	"strings"

	"github.com/archenav/arche-nav/levels/internal/source"
)

func (f file) decode(opts Options) (*Level, error) {
	text, err := source.Text(f.data)
	if err != nil {
		return nil, err
	}
	switch start := strings.ToLower(strings.TrimSpace(text[:min(len(text), 256)])); {
	case strings.HasPrefix(start, textSignature):
		return readText(text, opts)
	case strings.HasPrefix(start, "type"):
		return readMovingAI(text, opts)
	}
	return readBareText(text, opts)
}
