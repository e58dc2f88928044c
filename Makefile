# A thin layer over CMake. docs/internals/building.md describes the targets.
JOBS ?= $(shell nproc)
FUZZ_SECONDS ?= 600
SUITES ?=
PYTHONS ?= .venv/bin/python
BOARD ?= ecpix5
ADDRESS ?= 192.168.1.50
SEEDS ?= 1 2 3
BUILD ?= build

RUN := tools/with-deps
PYTHON := $(RUN) .venv/bin/python

.PHONY: all demo test test-smoke test-packages wheels sanitize lint bench board board-module bitstream synth fuzz clean configure-tests
.NOTPARALLEL:

all:
	@tools/setup build
	@test -f build/build.ninja || $(RUN) cmake -S . -B build -G Ninja -DINFIMUM_BUILD_TESTS=OFF
	@$(RUN) cmake --build build -j $(JOBS) --target infimum_command infimum_c sdpb_programs

demo: all
	build/infimum solve examples/grid.lp --output build/grid.json
	build/infimum verify examples/grid.lp build/grid.json

# Generates the sources of the board $(2) in the build folder $(1).
define board_sources
	@tools/setup board
	@$(PYTHON) -m tools.board sources $(2) $(1)/boards/$(2)
endef

configure-tests:
	@tools/setup build test
	$(call board_sources,build,ecpix5)
	@$(RUN) cmake -S . -B build -G Ninja -DINFIMUM_BUILD_TESTS=ON -DINFIMUM_PYTHON=ON \
	  -DPython_EXECUTABLE=$(CURDIR)/.venv/bin/python

# Builds everything in the folder $(1) and runs the tests there.
define run_tests
	$(RUN) cmake --build $(1) -j $(JOBS)
	$(RUN) ctest --test-dir $(1) -j $(JOBS) --output-on-failure
	INFIMUM_BUILD=$(1) $(PYTHON) -m pytest -q $(2)
endef

test: configure-tests
	$(call run_tests,build)
	$(RUN) .venv-modellers/bin/python -m pytest -q tests/modellers

sanitize:
	@tools/setup build test
	$(call board_sources,build-sanitize,ecpix5)
	@$(RUN) cmake -S . -B build-sanitize -G Ninja -DINFIMUM_SANITIZE=ON
	$(call run_tests,build-sanitize,-m "not memory_limit and not packages")

# One wheel in dist/ for each of PYTHONS.
wheels:
	@tools/setup build test packages
	$(PYTHON) -m tools.wheels $(PYTHONS)

test-smoke: configure-tests
	@tools/setup packages
	$(RUN) cmake --build build -j $(JOBS)
	$(PYTHON) -m pytest -q -m smoke

# Installs the wheel, the CMake package and the .deb outside the checkout, and runs them.
test-packages: configure-tests
	@tools/setup packages clients
	$(RUN) cmake --build build -j $(JOBS)
	$(PYTHON) -m pytest -q -m packages

lint: configure-tests
	@tools/setup lint
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m ruff check .
	$(PYTHON) -m mypy --strict bench tools python
	$(RUN) tools/lint-rtl
	$(PYTHON) tools/check_layers.py
	$(PYTHON) tools/lint_cpp.py --jobs $(JOBS)

bench: configure-tests
	@tools/setup bench
	@$(RUN) cmake -S . -B build -DINFIMUM_WIDE_CHIP=ON
	@$(RUN) cmake --build build -j $(JOBS) --target infimum_command sdpb_programs _core infimum_chip_wide example_recover read_bandwidth gram_peers blas_rate reoptimize
	$(PYTHON) -m bench $(SUITES)

# The simulation of a board, which `infimum device serve --board` asks for on first use. Servers
# that start together take turns.
board:
	@test -f $(BUILD)/build.ninja || $(MAKE) --no-print-directory all
	@flock $(BUILD)/board.lock $(MAKE) --no-print-directory board-module

board-module:
	@echo "Building the simulation of the board $(BOARD), which takes a minute or two."
	$(call board_sources,$(BUILD),$(BOARD))
	@$(RUN) cmake --build $(BUILD) -j $(JOBS) --target infimum_board_$(BOARD) \
	  >$(BUILD)/board.log 2>&1 || { cat $(BUILD)/board.log; exit 1; }

bitstream:
	@tools/setup board synth
	$(PYTHON) -m tools.board bitstream $(BOARD) build/bitstream/$(BOARD) --address $(ADDRESS) \
	  --seeds $(SEEDS) $(if $(EVERY_SEED),--every-seed)

synth: bitstream

fuzz:
	@tools/setup build fuzz
	$(RUN) tests/fuzz/run $(FUZZ_SECONDS)

clean:
	rm -rf build build-*/ dist .mypy_cache .pytest_cache .ruff_cache
