# Each target installs what it needs from npm.
ERC32 := node bin/erc32.js
BIN := node_modules/.bin
INSTALLED := node_modules/.package-lock.json

.PHONY: demo build test lint bench clean

demo: build
	$(ERC32) build examples/demo/demo.s -o build/demo.elf
	$(ERC32) map build/demo.elf
	$(ERC32) size build/demo.elf
	$(ERC32) run --stats build/demo.elf

build: $(INSTALLED)
	node scripts/bundle.js
	node scripts/warm-caches.js

test: $(INSTALLED)
	$(BIN)/vitest run

lint: $(INSTALLED)
	$(BIN)/eslint .
	$(BIN)/prettier --check .
	$(BIN)/tsc

# SUITES="simulator kernel" picks suites; SIS=path/to/sis adds that simulator to the comparison.
bench: build
	$(BIN)/tsx bench/main.ts $(if $(SIS),--sis "$(SIS)") $(SUITES)

clean:
	rm -rf build dist coverage

$(INSTALLED): package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
	@touch $@
