// Command web builds the demo for the browser and serves it to this machine:
//
//	go run ./demo/web
package main

import (
	"bytes"
	_ "embed"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const demoPackage = "github.com/archenav/arche-nav/demo"

//go:embed index.html
var page []byte

// site holds files by name.
type site map[string][]byte

func main() {
	log.SetFlags(0)
	port := flag.Int("port", 8080, "the port to listen on, on localhost; 0 picks a free one")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("web: unexpected argument %q", flag.Arg(0))
	}
	log.Fatalf("web: %v", serve(*port))
}

func serve(port int) error {
	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		return fmt.Errorf("%w; choose another port with -port", err)
	}
	defer listener.Close()
	fmt.Println("Building the demo for the browser...")
	files, err := build()
	if err != nil {
		return err
	}
	fmt.Printf("Open http://%s/ to play. Ctrl+C stops the server.\n", listener.Addr())
	server := http.Server{Handler: files, ReadHeaderTimeout: 10 * time.Second}
	return server.Serve(listener)
}

// build compiles the demo, and returns it with its page and the loader of the same Go release.
func build() (site, error) {
	dir, err := os.MkdirTemp("", "arche-nav-web")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	program := filepath.Join(dir, "demo.wasm")
	if _, err := goTool("build", "-ldflags=-s -w", "-o", program, demoPackage); err != nil {
		return nil, err
	}
	root, err := goTool("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	files := site{"index.html": page}
	for _, path := range []string{program, filepath.Join(root, "lib", "wasm", "wasm_exec.js")} {
		if files[filepath.Base(path)], err = os.ReadFile(path); err != nil {
			return nil, err
		}
	}
	return files, nil
}

func goTool(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(output)), nil
}

func (s site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := strings.TrimPrefix(r.URL.Path, "/")
	if name == "" {
		name = "index.html"
	}
	content, ok := s[name]
	if !ok {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Cache-Control", "no-store")
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}
