# Installs the tools with their manual pages and completions: make install [PREFIX=…] [DESTDIR=…]
# Builds the wheels, the tarball and the .deb: make dist [DIST=…]

PREFIX ?= /usr/local
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
DIST ?= $(CARGO_TARGET_DIR)/dist

TOOLS = $(basename $(notdir $(wildcard src/bin/*)))
# A directory of tools that are built already.
BINARIES =
BUILT = $(TOOLS:%=$(or $(BINARIES),$(CARGO_TARGET_DIR)/release)/%)
SOURCES = Cargo.toml Cargo.lock $(shell find src -name '*.rs')
ROOT = $(DESTDIR)$(PREFIX)

# Calls $(1) with each mode, directory under the prefix, and list of files.
define each_set
	$(call $(1),755,bin,$(BUILT))
	$(call $(1),644,share/man/man1,$(TOOLS:%=man/%.1))
	$(call $(1),644,share/man/man5,man/superstep-packed.5 man/superstep-records.5)
	$(call $(1),644,share/man/man7,man/superstep.7)
	$(call $(1),644,share/bash-completion/completions,$(TOOLS:%=completions/bash/%))
	$(call $(1),644,share/zsh/site-functions,$(TOOLS:%=completions/zsh/_%))
	$(call $(1),644,share/fish/vendor_completions.d,$(TOOLS:%=completions/fish/%.fish))
endef
add = install -d "$(ROOT)/$(2)" && install -m $(1) $(3) "$(ROOT)/$(2)"
remove = rm -f $(foreach file,$(notdir $(3)),"$(ROOT)/$(2)/$(file)")

# The stamp lets `make && sudo make install` work where root has no Rust.
$(CARGO_TARGET_DIR)/release/.built: $(SOURCES)
	$(CARGO) build --release --locked --target-dir $(CARGO_TARGET_DIR)
	touch $@

install: $(if $(BINARIES),,$(CARGO_TARGET_DIR)/release/.built)
	$(call each_set,add)

uninstall:
	$(call each_set,remove)

dist:
	packaging/build "$(DIST)"

.PHONY: install uninstall dist
