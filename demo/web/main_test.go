package main

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestSiteServesItsFilesAndNothingElse(t *testing.T) {
	files := site{"index.html": page, "demo.wasm": []byte("\x00asm"), "wasm_exec.js": []byte("// loader")}
	for path, want := range map[string]string{
		"/?scene=lab":   "text/html",
		"/demo.wasm":    "application/wasm",
		"/wasm_exec.js": "javascript",
		"/main.go":      "",
	} {
		response := httptest.NewRecorder()
		files.ServeHTTP(response, httptest.NewRequest(http.MethodGet, path, nil))
		kind := response.Header().Get("Content-Type")
		if (response.Code == http.StatusOK) != (want != "") || !strings.Contains(kind, want) {
			t.Errorf("%s: status %d, type %q", path, response.Code, kind)
		}
	}
}
