.PHONY: check-install

check-install: setup ## Install from git, by Cargo and by pip, and from the packaged crates, and run each elsewhere
	mk/check-install
