# The tests open the pages of --html in a browser.
DEBIAN_PACKAGES += chromium

.PHONY: bench-policies

bench-policies: ## Replay the samples under knuth and under buddy_system_allocator
	cargo bench --locked -p hwalloc-policy --bench replay
