# Needs Go, make and pip. Everything else is fetched once, at pinned versions.

DEPS    := .deps
MODULE  := github.com/deckle/deckle
COMMIT  ?= $(shell git describe --always --dirty --exclude '*' 2>/dev/null)
LDFLAGS := -X $(MODULE)/internal/version.commit=$(COMMIT)

# The linter takes minutes to build, so clones share it.
LINT_VERSION := v2.15.0
LINT_DIR     := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/deckle/golangci-lint-$(LINT_VERSION)

# Deno lints the pages' scripts. It is one program, which pip fetches.
DENO_VERSION := 2.9.8
DENO_DIR     := $(dir $(LINT_DIR))deno-$(DENO_VERSION)

# The releases, whose exported names must keep working.
RELEASES        := 48388d7 d991115
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
APIDIFF_DIR     := $(dir $(LINT_DIR))apidiff-$(APIDIFF_VERSION)

# The client that examples/publish.py needs.
NATS_PY := $(DEPS)/python/nats

PIP_INSTALL = PIP_ROOT_USER_ACTION=ignore PIP_REQUIRE_VIRTUALENV=0 $$(command -v pip3 || command -v pip || echo python3 -m pip) \
	install --quiet --disable-pip-version-check --no-deps

PKG      ?= ./...
FUZZTIME ?= 20s
SEED     ?= 0
BATCHES  ?= 2000
ROUNDS   ?= 1

export CGO_ENABLED := 0

# 'make lint' runs go vet, which each run of the tests would otherwise repeat.
GO_TEST := go test -vet=off
HUNT    := $(GO_TEST) -timeout 3h

.PHONY: build run test race lint lint-scripts apidiff hunt fuzz soak bench bench-heuristics bench-peers bench-relations bench-scale bench-largest bench-queue dist deps highs chromium axe pgbouncer clean help

build: highs ## Build bin/deckle
	go build $(BUILDFLAGS) -ldflags '$(LDFLAGS)' -o bin/deckle ./cmd/deckle

run: build deps ## Take the example mill batch through NATS, a worker and Postgres
	@sh examples/run.sh bin/deckle .deckle/mill.html

test: deps chromium axe pgbouncer $(NATS_PY) ## Run the tests (PKG=./store for one package)
	$(GO_TEST) -timeout 30m $(PKG)

race: deps chromium axe pgbouncer $(NATS_PY) ## Run the tests under the race detector, which needs a C compiler
	CGO_ENABLED=1 $(GO_TEST) -race -timeout 45m $(PKG)

lint: $(LINT_DIR)/golangci-lint ## Run go vet and golangci-lint
	go vet $(PKG)
	$< run $(PKG)

$(LINT_DIR)/golangci-lint:
	GOBIN=$(LINT_DIR) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

lint-scripts: $(DENO_DIR)/bin/deno ## Lint our JavaScript, of the pages and of their tests
	DENO_NO_UPDATE_CHECK=1 $< lint --rules-include=eqeqeq,no-eval,no-console,no-throw-literal $$(find internal -name '*.js' ! -name idiomorph.js)

$(DENO_DIR)/bin/deno:
	$(PIP_INSTALL) --only-binary :all: --target $(DENO_DIR) deno==$(DENO_VERSION)

apidiff: $(APIDIFF_DIR)/apidiff ## Check that programs written for a release still build
	@.ci/apidiff $< $(RELEASES)

$(APIDIFF_DIR)/apidiff:
	GOBIN=$(APIDIFF_DIR) go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

hunt: highs ## Check the solver on more random batches than 'make test' does (ROUNDS=10 for ten times as many)
	$(HUNT) ./internal/solve -thorough -rounds $(ROUNDS) -seeds $$((100 * $(ROUNDS)))
	$(HUNT) ./internal/solve/auto/knapsack -seeds $$((15000 * $(ROUNDS)))
	$(HUNT) ./internal/solve/auto/pricing -seeds $$((1500 * $(ROUNDS)))
	$(HUNT) ./internal/solve/auto/master -seeds $$((2000 * $(ROUNDS)))
	$(HUNT) ./internal/solve/auto/fluid -seeds $$((5000 * $(ROUNDS)))
	$(HUNT) ./internal/solve/auto/bulk -seeds $$((2000 * $(ROUNDS)))
	$(HUNT) ./internal/solve/auto/tree -seeds $$((300 * $(ROUNDS)))

fuzz: deps ## Run each fuzz test for FUZZTIME
	@set -e; for dir in $$(go list -f '{{.Dir}}' $(PKG)); do \
		for name in $$(cat "$$dir"/*_test.go 2>/dev/null | sed -n 's/^func \(Fuzz[A-Za-z0-9_]*\)(.*/\1/p'); do \
			echo "$$name"; go test "$$dir" -run '^$$' -fuzz "^$$name$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 10x; \
		done; \
	done

soak: deps pgbouncer ## Send BATCHES messages through random faults, then audit the database (SEED=n repeats a run)
	$(GO_TEST) ./internal/faults -run '^TestSoak$$' -count=1 -v -timeout 3h -soak.batches=$(BATCHES) -soak.seed=$(SEED)

bench: build ## Solve the example cases and print a table (CASES=folder, ARGS=flags)
	bin/deckle bench $(or $(CASES),$(addprefix examples/cases/,paper field mill books)) $(ARGS)

bench-heuristics: highs ## Solve with each heuristic switched off in turn (CASES=folders, ARGS=flags)
	go run ./internal/bench/heuristics $(ARGS) $(CASES)

bench-peers: highs ## Compare with packingsolver, which needs Python 3.12 (CASES=folder)
	go build -o bin/peers ./internal/bench/peers
	bin/peers -packages $(DEPS) $(ARGS) $(or $(CASES),examples/cases/field)

bench-relations: highs ## Look for cliffs on irregular books, and print the worst (ARGS='-write FOLDER' saves them)
	go run ./internal/bench/relations $(ARGS)

bench-scale: build ## Solve huge quantities and fine grids, then sweep widths, stocks, tolerance and change cost
	go run ./internal/bench/scale examples/cases/paper/example-2.json $(DEPS)/scale
	bin/deckle bench $(DEPS)/scale/size $(DEPS)/scale/sweep $(ARGS)

bench-largest: build ## Solve several kinds of the largest batch allowed (SEED=n draws others)
	go run ./internal/bench/scale -seed $(SEED) examples/cases/paper/example-2.json $(DEPS)/scale
	bin/deckle bench $(DEPS)/scale/largest $(ARGS)

bench-queue: deps ## Measure the path through NATS, workers and Postgres
	go test ./internal/faults -run '^$$' -bench . -benchtime 1x -timeout 30m

dist: BUILDFLAGS = -trimpath
dist: LDFLAGS += -s -w
dist: build deps ## Build an archive in dist/ that runs with no network
	@sh internal/deps/dist.sh

deps: ## Fetch HiGHS and Postgres into .deps/
	@go run ./internal/deps/fetch $(DEPS) highs postgres

highs:
	@go run ./internal/deps/fetch $(DEPS) highs

chromium:
	@sh internal/deps/chromium.sh $(DEPS)

axe:
	@sh internal/deps/axe.sh $(DEPS)

pgbouncer:
	@sh internal/deps/pgbouncer.sh $(DEPS)

$(NATS_PY):
	$(PIP_INSTALL) --target $(@D) nats-py==2.16.0

clean: ## Remove what was built and fetched into this folder
	rm -rf bin dist $(DEPS) .deckle/mill.html

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "  %-17s %s\n", $$1, $$2}' Makefile
