.PHONY: check-install

check-install: setup ## Install from git and from the packaged crates, and run each elsewhere
	mk/check-install
