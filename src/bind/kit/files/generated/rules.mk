# Written by `rastergold kit`. Change the settings in ../Makefile or on make's command line.

define HELP
make [SETTING=VALUE]...  simulate and check
make library             build lib/librastergold.a and .so with cargo
make clean               remove build/

SIM           icarus, verilator, ghdl, dpi (Verilator) or cocotb (Icarus); by default icarus, or ghdl for VHDL
SOURCES       the core's files
SIM_FLAGS     more flags for the simulator's compiler, such as -I and -D
SCENE         the triangles (scene.txt)
SCENE_FLAGS   how to read them, such as --raw 4
SEED          of the random stalls (1)
STALL         the usual percentage of cycles stalled on each side; 0 for a core with no out_ready (30)
QUIET         cycles that the core must stay idle and silent at the end (1000)
TIMEOUT       cycles with no triangle taken and no sample given that count as a hang (1000000)
MAX_ROWS      rows that count as endless output (10000, and 4 for each of the model's samples)
TIME_LIMIT    seconds that the simulator may run, if `timeout` is installed (3600)
ORDERED=1, COVERED_ONLY=1, TOLERANCE=z=1, WAIVERS=FILE   as the flags of `rastergold check`
CHECK_FLAGS   more flags for it, such as --html report.html; not for dpi and cocotb
LIBRARY       librastergold.a, for dpi (lib/librastergold.a, built on first use)
RASTERGOLD, PYTHON   the programs to run
endef

SIM ?= $(if $(findstring .vhd,$(SOURCES)),ghdl,icarus)
SCENE ?= scene.txt
SEED ?= 1
STALL ?= 30
QUIET ?= 1000
TIMEOUT ?= 1000000
MAX_ROWS ?= $$(awk '/^(samples|triangles) / { n += 4 * $$2 } END { printf "%d", (n > 2e9 ? 2e9 : n) + 10000 }' build/summary.txt)
TIME_LIMIT ?= 3600
LIBRARY ?= lib/librastergold.a
RASTERGOLD ?= rastergold
PYTHON ?= python3

quote = '$(subst ','\'',$1)'
is_on = $(filter-out 0 false,$1)

# The core has no ports for this state, so it overrides that of any scene.
FIXED_STATE := @fixed_state@
FIELDS := @fields@
MODEL = $(call quote,$(SCENE)) -p generated/profile.toml $(FIXED_STATE) $(SCENE_FLAGS)
PROGRAM = $(call quote,$(RASTERGOLD))

BENCH_ARGS = +stimulus=build/stimulus.hex +stall_seed=$(SEED) +stall=$(STALL) +quiet=$(QUIET) +timeout=$(TIMEOUT) \
  +max_rows=$(MAX_ROWS) +triangles=$$(awk '/^triangles / { print $$2 }' build/summary.txt)
SCOREBOARD_ARGS = $(if $(call is_on,$(ORDERED)),+ordered) $(if $(call is_on,$(COVERED_ONLY)),+covered_only) \
  $(if $(TOLERANCE),$(call quote,+tolerance=$(TOLERANCE))) $(if $(WAIVERS),$(call quote,+waivers=$(WAIVERS)))
CHECK_LOG = $(PROGRAM) check $(MODEL) build/design.log $(if $(call is_on,$(ORDERED)),--ordered) \
  $(if $(call is_on,$(COVERED_ONLY)),--covered-only) $(if $(TOLERANCE),--tolerance $(call quote,$(TOLERANCE))) \
  $(if $(WAIVERS),--waivers $(call quote,$(WAIVERS))) $(CHECK_FLAGS)

# The bench counts cycles, so only the clock on the wall can catch a loop in which no time passes.
LIMITED = ulimit -c 0; $(if $(shell command -v timeout),timeout --foreground -k 5 $(TIME_LIMIT))
ENDED = || { status=$$?; case $$status in 124|137) echo "error: the simulator hangs: it ran for TIME_LIMIT, $(TIME_LIMIT) s" >&2;; \
  *) echo "error: the simulation failed" >&2;; esac; exit $$status; }

BENCH_SV = $(foreach part,pkg pacer player logger $1 bench,generated/rastergold_$(part).sv) tb.sv
# Two-state simulation has no x, so whatever is not reset starts at random.
RANDOM_START = +verilator+rand+reset+2 +verilator+seed+$$(($(SEED) % 2147483646 + 1))

# $1 is a folder, and $2 more arguments. Verilator cannot build under a path with spaces or quotes.
define verilate
	@mkdir -p build/$1
	@echo "verilator: compiling, with its output in build/$1/compile.log"
	@set -e; objects=build/$1; \
	case $$PWD in *[!A-Za-z0-9_./+@-]*) objects=$$(mktemp -d); trap 'rm -rf "$$objects"' EXIT;; esac; \
	$(if $(filter dpi,$1),cmp -s $(call quote,$(LIBRARY)) $$objects/librastergold.a || \
	  { cp $(call quote,$(LIBRARY)) $$objects/librastergold.a; rm -f $$objects/Vtb; };) \
	verilator --binary -j 2 -Wno-fatal --no-MMD --assert --x-assign unique --x-initial unique --timescale 1ns/1ps \
	  --top-module tb --Mdir $$objects $2 $(SIM_FLAGS) $(SOURCES) >build/$1/compile.log; \
	[ $$objects = build/$1 ] || cp $$objects/Vtb build/$1/
endef

.PHONY: run help clean library stimulus sources icarus verilator ghdl dpi cocotb
.NOTPARALLEL:
run: $(filter icarus verilator ghdl dpi cocotb,$(SIM))
	$(if $^,@:,$(error SIM is `$(SIM)`: use icarus, verilator, ghdl, dpi or cocotb))

help:
	@:$(info $(HELP))

clean:
	rm -rf build

sources:
	@:$(if $(strip $(SOURCES)),,$(error There is no core yet. Name its files as SOURCES in Makefile, and connect it in tb.sv or tb.vhd))

stimulus:
	@mkdir -p build && rm -f build/design.log build/passed
	$(PROGRAM) export $(MODEL) --columns $(FIELDS) --fraction-bits @fraction_bits@ -o build/stimulus.hex
	@$(PROGRAM) trace $(MODEL) --format summary -o build/summary.txt 2>build/summary.log || { cat build/summary.log >&2; exit 2; }

icarus: sources stimulus
	iverilog -g2012 -s tb -o build/tb.vvp $(SIM_FLAGS) $(call BENCH_SV,) $(SOURCES)
	@$(LIMITED) vvp -N build/tb.vvp $(BENCH_ARGS) +log=build/design.log $(ENDED)
	$(CHECK_LOG)

verilator: sources stimulus
	$(call verilate,verilator,$(call BENCH_SV,))
	@$(LIMITED) build/verilator/Vtb $(RANDOM_START) $(BENCH_ARGS) +log=build/design.log $(ENDED)
	$(CHECK_LOG)

ghdl: sources stimulus
	@rm -rf build/ghdl && mkdir build/ghdl
	ghdl -i --std=08 --workdir=build/ghdl $(SIM_FLAGS) generated/*.vhd tb.vhd $(SOURCES)
	ghdl -m --std=08 --workdir=build/ghdl $(SIM_FLAGS) tb
	@$(LIMITED) ghdl -r --std=08 --workdir=build/ghdl $(SIM_FLAGS) tb "-gOPTIONS=$(BENCH_ARGS) +log=build/design.log" \
	  --assert-level=error --ieee-asserts=disable-at-0 $(ENDED)
	$(CHECK_LOG)

dpi: sources stimulus $(filter lib/librastergold.a,$(LIBRARY))
	$(call verilate,dpi,-DRASTERGOLD_DPI -LDFLAGS 'librastergold.a -lpthread -ldl -lm' $(call BENCH_SV,dpi scoreboard))
	@$(LIMITED) build/dpi/Vtb $(RANDOM_START) $(BENCH_ARGS) $(SCOREBOARD_ARGS) +passed=build/passed $(ENDED)
	@test -f build/passed || { echo "error: the simulation ended before the scoreboard gave its verdict" >&2; exit 1; }

cocotb: sources stimulus
	$(PROGRAM) export $(MODEL) -o build/scene.json
	@mkdir -p build/cocotb
	iverilog -g2012 -s tb -o build/cocotb/sim.vvp -DRASTERGOLD_COCOTB $(SIM_FLAGS) $(call BENCH_SV,) $(SOURCES)
	@$(LIMITED) $(PYTHON) test_core.py $(BENCH_ARGS) $(SCOREBOARD_ARGS) $(ENDED)

# `cargo install` installs only the program, but it keeps the source that it built it from.
RASTERGOLD_SOURCE ?= $(shell $(PROGRAM) kit --print-source)
library lib/librastergold.a:
	cargo build --release --locked --lib --no-default-features --target-dir build/cargo \
	  --manifest-path $(call quote,$(or $(RASTERGOLD_SOURCE),$(error Set RASTERGOLD_SOURCE to rastergold's source folder))/Cargo.toml)
	mkdir -p lib
	for kind in so dylib a; do file=build/cargo/release/librastergold.$$kind; [ ! -f $$file ] || cp $$file lib/ || exit; done
