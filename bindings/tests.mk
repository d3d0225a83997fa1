# make test-hosts   the program, Python, Sage, Dask and the Magma requests, on this checkout's build
# make test-outside the same on an installed copy whose checkout is deleted, and the installation itself
# make notices      docs/notices.txt, after a change of the dependencies
# make test-aarch64 the Rust tests under qemu; make check-macos type-checks for macOS
# make fuzz         each fuzzer for FUZZ_SECONDS

VENV := build/venv
FUZZ_SECONDS ?= 60
FUZZ_TARGETS := text request batch
HOST_TESTS := bindings/cli/tests bindings/magma/tests bindings/python/tests

.PHONY: test-abi test-hosts test-outside test-gp-2.17 test-fuzz-seeds fuzz bench-batch bench-products bench-scale bench-tables
.PHONY: lint-hosts lint-imports lint-licences notices test-aarch64 check-macos
test: test-abi test-fuzz-seeds test-outside test-gp-2.17
lint: lint-hosts lint-imports lint-licences
bench: bench-batch bench-products bench-scale

$(VENV)/ready: .ci/requirements.txt
	test -x $(VENV)/bin/pip || python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --no-compile --disable-pip-version-check -r $<
	touch $@

test-abi: lib
	c-tests/abi/check build/lib

test-hosts: program $(VENV)/ready
	install -C build/lib/$(SONAME) bindings/python/coleman/libcoleman.so
	PATH="$(CURDIR)/build/bin:$$PATH" PYTHONPATH="$(CURDIR)/bindings/python" $(VENV)/bin/pytest -q $(HOST_TESTS)

test-outside: $(VENV)/ready
	.ci/test-outside $(VENV) $(HOST_TESTS)

# Debian has PARI 2.15 or 2.17; Sage's wheels bring a 2.17.
test-gp-2.17: gp $(VENV)/ready
	GP="$$(echo "$(CURDIR)"/$(VENV)/lib/*/site-packages/sage_wheels/bin/gp)" bindings/gp/tests/run

test-fuzz-seeds:
	$(CARGO) build --locked -p coleman -p coleman-fuzz
	for target in $(FUZZ_TARGETS); do $(CARGO_TARGET_DIR)/debug/$$target fuzz/seeds/$$target/* || exit 1; done

build/tools/bin/cargo-fuzz:
	$(CARGO) install --locked --root build/tools cargo-fuzz

# With no sanitizer, cargo-fuzz runs on stable Rust.
fuzz: build/tools/bin/cargo-fuzz
	for target in $(FUZZ_TARGETS); do mkdir -p fuzz/corpus/$$target && \
	    $< run --sanitizer none --codegen-units 16 $$target fuzz/corpus/$$target fuzz/seeds/$$target \
	    -- -max_total_time=$(FUZZ_SECONDS) -timeout=10 -max_len=600 -dict=fuzz/words.dict || exit 1; done

lint-hosts: $(VENV)/ready
	$(VENV)/bin/ruff check --no-cache
	$(VENV)/bin/ruff format --no-cache --check
	$(VENV)/bin/mypy --cache-dir build/mypy

lint-imports: $(VENV)/ready
	$(VENV)/bin/pytest -q .ci
	$(VENV)/bin/python .ci/check_imports.py

lint-licences: $(VENV)/ready
	$(VENV)/bin/cargo-deny --locked --workspace --config .ci/deny.toml check licenses bans
	python3 .ci/notices.py | diff docs/notices.txt - || { echo "run 'make notices'" >&2; exit 1; }

notices:
	python3 .ci/notices.py > docs/notices.txt

test-aarch64:
	.ci/other-systems aarch64

check-macos:
	.ci/other-systems macos

bench-batch:
	$(CARGO) bench --locked -p coleman -p coleman-cli --bench batch

# Sage's FLINT is built without its vector code. For FLINT at its best, name a copy built for this processor.
FLINT_LIBRARY ?= $(firstword $(wildcard $(CURDIR)/$(VENV)/lib/*/site-packages/passagemath_flint.libs/libflint*))
bench-products: $(VENV)/ready
	FLINT_LIBRARY="$(FLINT_LIBRARY)" $(CARGO) bench --locked --bench products

# TABLES names files of curves with their ranks; benches/tables.py has the format.
bench-tables: gp
	python3 benches/tables.py $(TABLES)

bench-scale: gp $(VENV)/ready
	$(VENV)/bin/python benches/scale.py
