# Each file in mk/ adds its own targets, and the packages and checks that they need.
.DEFAULT_GOAL := help
export PATH := $(CURDIR)/.venv/bin:$(PATH)

HWALLOC := target/release/hwalloc
DEBIAN_PACKAGES := python3-venv
PYTHON_REQUIREMENTS :=
TEST_TARGETS :=
LINT_TARGETS :=

include $(sort $(wildcard mk/*.mk))

.PHONY: help release setup quick test lint

help: ## List these targets
	@grep -hE '^[a-z-]+:.*## ' $(MAKEFILE_LIST) | sed -E 's/:.*## /\t/' | sort | expand -t 16

release: ## Build target/release/hwalloc
	cargo build --release --locked -p hwalloc

setup: .venv/installed ## Install the Debian and Python packages that the tests need

.PHONY: debian-packages
debian-packages:
	@mk/install-debian-packages $(sort $(DEBIAN_PACKAGES))

.venv/installed: $(PYTHON_REQUIREMENTS) | debian-packages
	python3 -m venv .venv
	$(if $^,.venv/bin/pip install --quiet --disable-pip-version-check $(addprefix -r ,$^))
	touch $@

quick: ## Run the tests that need Rust alone
	cargo test --locked --workspace --exclude hwalloc-python --lib --test allocation --test kernel_syntax --test policy --test kernels -- --skip formal::induction

test: setup $(TEST_TARGETS) ## Install what the tests need, and run them
	cargo test --workspace --locked

lint: $(LINT_TARGETS) ## Check formatting, lints and types
	cargo fmt --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
