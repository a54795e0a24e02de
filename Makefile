# Everything builds in the release profile, so that HiGHS is compiled once.
CARGO_FLAGS = --release --locked
PYTHON = target/venv/bin/python
NPM = npm --prefix editors/vscode --silent

.PHONY: demo test try build packages vsix test-editor lint bench
.PHONY: release test-release release-windows test-windows lint-platforms

demo: build
	target/release/cgm solve examples/meeting.cgm

test: packages
	cargo test $(CARGO_FLAGS)

# One area's tests, such as AREA=render. cgm itself is compiled incrementally, without optimization.
try: packages
	cargo test $(CARGO_FLAGS) --config profile.release.package.cgm.opt-level=0 \
		--config profile.release.package.cgm.incremental=true --lib --test tests $(AREA)

build: packages
	cargo build $(CARGO_FLAGS)

packages:
	@scripts/packages.sh g++ cmake pkg-config libclang-dev libz3-dev git

vsix: editors/vscode/node_modules
	$(NPM) run package

# The extension in a real VS Code, and the report in a real browser.
test-editor: build vsix
	@scripts/packages.sh chromium ripgrep libkrb5-dev fonts-dejavu-core
	editors/vscode/test/install-code.sh
	$(NPM) test

lint: packages editors/vscode/node_modules target/venv
	cargo fmt --check
	rustfmt --check --edition 2024 tests/fuzz/targets/*.rs scripts/cmake/lib.rs
	CARGO_MANIFEST_DIR=scripts/cmake clippy-driver --edition 2024 --crate-type lib --emit metadata --out-dir target -D warnings scripts/cmake/lib.rs
	cargo clippy $(CARGO_FLAGS) --all-targets -- -D warnings
	$(NPM) run check
	@scripts/packages.sh shellcheck
	shellcheck --external-sources .ci/run scripts/*.sh scripts/*/*.sh editors/vscode/test/*.sh
	$(PYTHON) -m ruff format --config scripts/pyproject.toml --check benches scripts tests
	$(PYTHON) -m ruff check --config scripts/pyproject.toml benches scripts tests
	$(PYTHON) -m mypy --config-file scripts/pyproject.toml benches scripts

# MODELS names folders of .cgm files to add.
bench: build target/venv
	@scripts/packages.sh time procps
	$(PYTHON) benches/solving.py $(MODELS)
	$(PYTHON) benches/hard.py $(MODELS)
	$(PYTHON) benches/fronts.py $(MODELS)
	$(PYTHON) benches/tables.py $(MODELS)
	$(PYTHON) benches/matrices.py
	$(PYTHON) benches/deciding.py $(MODELS)
	$(PYTHON) benches/drawing.py
	$(PYTHON) benches/editor.py
	$(PYTHON) benches/extremes.py

# An archive and an extension in dist/, for this machine or for Windows; and the tests, built the same way.
release: packages editors/vscode/node_modules
	scripts/release/package.sh host

test-release: packages
	scripts/release/cargo.sh host test

release-windows: packages editors/vscode/node_modules
	scripts/release/package.sh win32-x64

test-windows: packages
	scripts/release/cargo.sh win32-x64 test --no-fail-fast

# The workflows, and the code for Windows and macOS.
lint-platforms: packages
	scripts/lint-platforms.sh

editors/vscode/node_modules: editors/vscode/package-lock.json
	@command -v npm > /dev/null || scripts/packages.sh npm
	$(NPM) ci

target/venv: scripts/requirements.txt
	@scripts/packages.sh python3-venv
	python3 -m venv target/venv
	$(PYTHON) -m pip install --quiet --requirement $<
	@touch $@
