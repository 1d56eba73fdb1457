TEST_TARGETS += test-bindings
PREFIX ?= /usr/local

.PHONY: wheel install-library bench-python test-bindings

wheel: setup ## Build the Python package into target/wheels
	.venv/bin/maturin build --release

install-library: ## Install libhwalloc_c, hwalloc.h and hwalloc_pkg.sv under PREFIX
	cargo build --release --locked -p hwalloc-c
	$(call install_library,release,$(PREFIX))

install_library = install -d '$2/lib' '$2/include' && install target/$1/libhwalloc_c.so '$2/lib' && \
	install -m 644 crates/c/include/* '$2/include'

bench-python: wheel ## Measure how fast Python ticks a model
	.venv/bin/pip install --quiet --disable-pip-version-check --upgrade --target build/bench-python --no-index -f target/wheels hwalloc
	PYTHONPATH=build/bench-python .venv/bin/python crates/python/benches/ticks.py

# What the tests install elsewhere.
test-bindings: setup
	rm -rf build/bindings
	.venv/bin/maturin build --quiet --strip --out build/bindings
	cargo build --locked -p hwalloc-python -p hwalloc-c
	$(call install_library,debug,build/bindings)
