version: "2"

run:
  build-tags: [live]

linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam]
  exclusions:
    presets: [common-false-positives]
  settings:
    errorlint:
      comparison: false # io.EOF is compared directly, as its documentation asks

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/elq/elq]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
