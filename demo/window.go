package main

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"os"
	"runtime"
	"slices"

	"github.com/archenav/arche-nav/demo/internal/scenes"
)

const withoutDisplay = `Without a display you can
  run the simulation alone:  go run ./demo -headless
  play in a browser:         go run ./demo/web
  save a picture:            xvfb-run go run ./demo -screenshot demo.png`

func runWindow(s settings) error {
	if !hasDisplay() {
		return errors.New("no display to open a window on: DISPLAY is not set.\n" + withoutDisplay)
	}
	options := scenes.Options{
		Game: s.game, OwnLevel: s.level != defaultLevel, Scene: slices.Index(scenes.Names(), s.scene), Ticks: s.ticks,
	}
	var frame image.Image
	if s.screenshot != "" {
		options.Capture = func(captured image.Image) { frame = captured }
	}
	if err := scenes.Run(options); err != nil {
		return fmt.Errorf("cannot run in a window: %w\n%s", err, withoutDisplay)
	}
	if frame == nil {
		return nil
	}
	var file bytes.Buffer
	if err := png.Encode(&file, frame); err != nil {
		return err
	}
	return os.WriteFile(s.screenshot, file.Bytes(), 0o666)
}

func hasDisplay() bool {
	return slices.Contains([]string{"windows", "darwin", "js"}, runtime.GOOS) ||
		os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != ""
}
