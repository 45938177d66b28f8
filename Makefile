GO      ?= go
DEPS    := .deps
MODULE  := github.com/deckle/deckle
COMMIT  ?= $(shell git describe --always --dirty --exclude '*' 2>/dev/null)
LDFLAGS := -X $(MODULE)/internal/version.commit=$(COMMIT)

export CGO_ENABLED ?= 0

.PHONY: build deps highs test

build: highs ## Build bin/deckle
	$(GO) build -trimpath -ldflags '$(LDFLAGS)' -o bin/deckle ./cmd/deckle

deps: ## Fetch HiGHS and Postgres into .deps
	@$(GO) run ./internal/deps/fetch $(DEPS) highs postgres

highs:
	@$(GO) run ./internal/deps/fetch $(DEPS) highs

test: deps ## Run every test
	$(GO) test ./...
