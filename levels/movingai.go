package levels

import (
	"fmt"

	"github.com/archenav/arche-nav/levels/internal/source"
)

// readMovingAI reads a .map file of the Moving AI benchmarks.
func readMovingAI(text string, opts Options) (*Level, error) {
	var width, height int
	body, err := splitHeader(text, func(_ int, line string) error {
		w := &words{rest: line}
		switch keyword := w.keyword("a keyword"); keyword {
		case "type":
			if kind := w.keyword("the type"); kind != "octile" {
				w.fail("the type is %s, but only octile maps can be read", source.Quote(kind))
			}
		case "width":
			width = w.integer("the width")
		case "height":
			height = w.integer("the height")
		default:
			w.fail("expected type, height, width or map, found %s", source.Quote(keyword))
		}
		return w.end()
	})
	if err != nil {
		return nil, err
	}
	if err := source.CheckSize(width, height); err != nil {
		return nil, fmt.Errorf("above line %d: %w", body.linesAbove, err)
	}
	body.width, body.height = width, height

	letters := newAlphabet(".GS", "@OTW")
	if err := letters.override(opts.Legend); err != nil {
		return nil, err
	}
	drawn, err := body.read(letters)
	if err != nil {
		return nil, err
	}
	return drawn.canvas().level(opts.config())
}
