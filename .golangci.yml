version: "2"

run:
  allow-serial-runners: true

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/deckle/deckle]

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - funlen
    - gocritic
    - gocyclo
    - intrange
    - lll
    - misspell
    - nilerr
    - nolintlint
    - revive
    - sloglint
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign

  settings:
    funlen:
      lines: 90
      statements: 60
    gocyclo:
      min-complexity: 25
    gocritic:
      enabled-checks: [ruleguard] # beside the default ones
      settings:
        ruleguard:
          rules: ${base-path}/internal/lint/rules.go
          failOn: all # rules that do not load would otherwise pass everything
    lll:
      line-length: 140
    nolintlint:
      require-explanation: true
      require-specific: true

    # A batch flows one way: bytes, trim.Batch, solver, trim.Plan, store or report.
    depguard:
      rules:
        domain:
          files: ["**/trim/*.go", "**/internal/field/*.go", "**/internal/finding/*.go", "**/internal/message/*.go", "!$test"]
          list-mode: lax
          allow:
            - github.com/deckle/deckle/internal/field
            - github.com/deckle/deckle/internal/finding
            - github.com/deckle/deckle/internal/message
          deny:
            - {pkg: github.com/deckle/deckle, desc: "trim imports only its fields, findings and messages, so the checker shares no code with the solvers"}
        independent:
          files: ["**/internal/solve/**", "**/internal/solvetest/**", "!$test"]
          deny:
            - {pkg: github.com/deckle/deckle/internal/rules, desc: "the solvers and the oracle work out the rules for themselves, so that each tests the other"}
        solver:
          files:
            - "**/solve/**" # the public package and internal/solve
            - "**/internal/highs/**"
            - "**/internal/isolate/**"
            - "**/internal/sequence/**"
            - "**/internal/explain/**"
            - "!$test"
          deny:
            - {pkg: github.com/deckle/deckle/store, desc: the solver knows no database}
            - {pkg: github.com/deckle/deckle/worker, desc: the solver knows no queue}
            - {pkg: github.com/deckle/deckle/internal/queue, desc: the solver knows no queue}
            - {pkg: github.com/nats-io, desc: the solver knows no queue}
        results:
          files: ["**/store/*.go", "**/internal/report/**", "**/internal/sheet/**", "**/internal/queue/**", "!$test"]
          deny:
            - {pkg: github.com/deckle/deckle/internal/solve, desc: "reading, queueing, storing and showing need no solver"}
            - {pkg: github.com/deckle/deckle/solve, desc: "reading, queueing, storing and showing need no solver"}
            - {pkg: github.com/deckle/deckle/internal/highs, desc: "reading, queueing, storing and showing need no solver"}
            - {pkg: github.com/deckle/deckle/internal/isolate, desc: "reading, queueing, storing and showing need no solver"}
        report:
          files: ["**/internal/report/**", "!$test"]
          deny:
            - {pkg: github.com/deckle/deckle/store, desc: a report shows what it is given}
        desk:
          files: ["**/internal/desk/**"]
          deny:
            - {pkg: net/http, desc: "commands and pages share the planner's service, so it knows no HTTP"}
            - {pkg: github.com/deckle/deckle/internal/web, desc: "the pages call the planner's service, never the reverse"}
        native:
          files: ["$all", "!**/internal/highs/**"]
          deny:
            - {pkg: github.com/ebitengine/purego, desc: only internal/highs touches the C API}
        sql:
          files: ["$all", "!**/store/*.go", "!**/internal/local/**", "!$test"]
          deny:
            - {pkg: github.com/jackc/pgx, desc: all SQL lives in store}
        production:
          files: ["$all", "!$test", "!**/internal/*test/**", "!**/internal/*/*test/**"]
          deny:
            - {pkg: github.com/deckle/deckle/internal/local/localtest, desc: it is for tests}
            - {pkg: github.com/deckle/deckle/internal/solve/columntest, desc: it is for tests}
            - {pkg: github.com/deckle/deckle/internal/solve/heuristictest, desc: it is for tests}
            - {pkg: github.com/deckle/deckle/internal/solvetest, desc: it is for tests}
            - {pkg: github.com/deckle/deckle/internal/web/webtest, desc: it is for tests}

  exclusions:
    presets: [std-error-handling]
    rules:
      - path: _test\.go
        linters: [funlen, unparam]
      - path: _test\.go
        text: "ruleguard: (do not search an error's text|the solver embeds no fields)"
