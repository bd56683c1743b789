version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell
    - revive
    - unconvert
    - unparam
  exclusions:
    presets:
      - std-error-handling
    rules:
      # These calls return an error for bad input, which a test's literals are not.
      - path: _test\.go
        linters: [errcheck]
        text: \.(SetBlocked|SetCost|SetBlockedRect|SetCostRect|SetFence|Cover|Uncover|Compute)`
formatters:
  enable:
    - gofmt
