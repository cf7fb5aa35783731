# make c=8 [a=1000] [generator=genbgl] [archives='old/*.g6.xz']
#          [dir=D] [method=graphs] [fused=1] [compression=zstd] [coatoms_last=1] [parts=N] [threads=N]
# make m=8 [the same]: rank 4
# make graded=20 [class=modular] [dir=D] [parts=N] [threads=N]: all ranks
# make slurm c=10 [the same]
# make test | test-python | test-slow | test-slurm | test-busybox | test-cross
# make bench | estimates | fuzz | dist | check-release

# Set RANK3 to use a binary that is already built.
ifeq ($(origin RANK3),undefined)
RANK3 := $(or $(CARGO_TARGET_DIR),target)/release/rank3
BUILD := build
endif
export RANK3

# What the user types reaches the scripts through the environment, unexpanded, and never a shell.
VARIABLES := c m graded class a generator archives dir method compression fused coatoms_last parts threads only before
unexport $(VARIABLES)
$(foreach v,$(VARIABLES),$(eval export RANK3_MAKE_$v := $$(if $$(filter command line,$$(origin $v)),$$(value $v))))
UNKNOWN := $(filter-out $(VARIABLES) RANK3 CC CFLAGS CARGO_TARGET_DIR,\
    $(foreach v,$(.VARIABLES),$(if $(filter command line,$(origin $v)),$v)))
ifneq ($(UNKNOWN),)
$(error unknown variable $(UNKNOWN); the known ones are: $(VARIABLES))
endif
ifeq ($(origin archives):$(RANK3_MAKE_archives),command line:)
$(error archives= names no file)
endif

GOALS := run slurm build test test-python test-slow test-slurm test-busybox test-cross \
    bench estimates fuzz dist check-release
.PHONY: $(GOALS)
ifneq ($(filter-out $(GOALS),$(MAKECMDGOALS)),)
$(error unknown goal; the known ones are: $(GOALS). Several archives go in quotes: archives='a b')
endif

run: $(BUILD)
	@scripts/with-make-variables "$$RANK3" run

slurm: $(BUILD)
	@scripts/with-make-variables scripts/slurm-submit

build:
	@cargo build --release --locked --package rank3

# A comparison whose program is missing prints SKIPPED; with RANK3_NO_SKIP=1 it fails.
test:
	cargo test --workspace --locked

test-python:
	scripts/python-test

test-slow:
	cargo test --workspace --locked -- --ignored

test-slurm: $(BUILD)
	scripts/slurm-test

test-busybox:
	scripts/busybox-test

test-cross:
	scripts/cross-test

bench: $(BUILD)
	@python3 scripts/bench.py "$$RANK3" "$$RANK3_MAKE_only" "$$RANK3_MAKE_before"

estimates:
	@cargo run --quiet --release --locked --package rank3 --example estimates

fuzz:
	mkdir -p fuzz/corpus/parsers
	cargo +nightly fuzz run --sanitizer none parsers fuzz/corpus/parsers fuzz/seeds \
	    fixtures/inputs/same fixtures/inputs/refuse fixtures/exports -- -max_total_time=180 -max_len=600

dist:
	scripts/dist

check-release:
	scripts/check-release
