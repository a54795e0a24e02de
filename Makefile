# Everything builds in the release profile, so that HiGHS is compiled once.
CARGO_FLAGS = --release --locked

.PHONY: demo test build packages

demo: build
	target/release/cgm solve examples/meeting.cgm

test: packages
	cargo test $(CARGO_FLAGS)

build: packages
	cargo build $(CARGO_FLAGS)

packages:
	@scripts/packages.sh g++ cmake pkg-config libclang-dev libz3-dev
