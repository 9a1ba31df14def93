# Every target sets up .venv when it needs it. Only the races against rivals need a C++ compiler.

PYTHON ?= python3
BASE ?= HEAD
# A regular expression that picks a benchmark's rows by name: make bench ROWS=pr2392
ROWS ?=

BIN := .venv/bin
READY := .venv/.ready
COMMAND_BENCHMARKS := bench-large bench-reading bench-grid
MODULE_BENCHMARKS := bench-startup bench-warm bench-scaling bench-library bench-points bench-gate \
	bench-long-edges bench-costs

.PHONY: run quick test lint installs lower-bounds regress results results-hard results-field results-real findings \
	findings-separation bench $(MODULE_BENCHMARKS) $(COMMAND_BENCHMARKS) bench-all
# Timings must not run side by side.
.NOTPARALLEL:

run: $(READY)
	$(BIN)/matchbench run --sizes 50..1600 --density 0.1,0.3,0.8,1.0 --instances 3

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or \
		sys.exit("matchbench needs Python 3.11 or newer: make PYTHON=/path/to/python")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --editable '.[dev]'
	@# pip would use one core, and spend most of its time on the libraries' own tests.
	-@$(BIN)/python -W ignore -m compileall -qq -j 0 -x '/tests/' .venv/lib
	touch $@

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Between two edits: all but the tests that are marked slow.
quick: $(READY)
	@$(MAKE) --silent test TESTS="-m 'not slow'"

# All is compiled once, as the tests need it. Lint fills the moments in which a core would wait.
# The tests start many interpreters, which should not each translate the package again.
test: $(READY)
	@$(BIN)/python -m compileall -q matchbench
	$(MAKE) --silent lint & NUMBA_BOUNDSCHECK=1 $(BIN)/matchbench compile && \
		$(BIN)/pytest -n 2 --dist worksteal $(TESTS); tests=$$?; wait $$! && exit $$tests

# Installs the last commit from a wheel and from git: make installs PYTHON="python3.11 python3.13"
installs:
	.ci/installs wheel,git $(PYTHON)

lower-bounds:
	.ci/lower-bounds $(PYTHON)

# Other instances: make regress BASE=b90e768 FLAGS='--solver edmonds --family sparse --sizes 100000'
regress: $(READY)
	$(BIN)/python -m benchmarks.regress $(BASE) $(FLAGS)

# The committed run is replaced only once the new one is complete.
results: $(READY)
	rm -rf results/next
	$(BIN)/matchbench run instances/*.geom --sizes 50..3200 --density 0.1,0.3,0.8,1.0 \
		--weights random,unit --solver edmonds,cutting-plane,cutting-plane-highs --out results/next
	$(BIN)/matchbench report results/next --format html
	rm -rf results/reference
	mv results/next results/reference

# Of its plots, only the one of all families is kept. Try other flags: make results-hard HARD='--instances 2'
results-hard: $(READY)
	rm -rf results/next results/next-html
	$(BIN)/matchbench run --preset hard $(HARD) --out results/next
	$(BIN)/matchbench report results/next --format html --out results/next-html
	cp results/next-html/plots/families.svg results/next/
	rm -rf results/hard results/next-html
	mv results/next results/hard

# Every rival that is installed. Exit code 1 is a rival's wrong answer or crash, which the report
# lists. The instances that those leave behind are large, and name this machine's folders.
results-field: $(READY)
	$(BIN)/python -m pip install --quiet --editable '.[rivals]'
	rm -rf results/next results/next-html
	$(BIN)/matchbench run results/field/experiment.toml $(FLAGS) --out results/next || test $$? = 1 -a -f results/next/report.md
	$(BIN)/matchbench report results/next --format html --out results/next-html
	cp results/next-html/plots/families.svg results/next/
	rm -rf results/field results/next-html results/next/wrong results/next/errors
	mv results/next results/field

# The graphs must be in data/: each folder's experiment.toml says where they are published.
results-real: $(READY)
	for race in results/real results/real-perfect; do \
		rm -f $$race/run.json $$race/records.jsonl; \
		$(BIN)/matchbench run $$race/experiment.toml || test $$? = 1 || exit; \
		rm -rf $$race/wrong $$race/errors; \
	done

# The runs behind docs/findings.md. Each resumes if it is started again.
WHOLE := edmonds:pricing=off,cutting-plane:pricing=off,cutting-plane-highs:pricing=off
findings: $(READY) findings-separation
	$(BIN)/matchbench run --preset thesis --sizes 50..800 --out results/findings-small
	$(BIN)/matchbench run --preset thesis --sizes 1600,3200 --instances 1 --out results/findings-large
	$(BIN)/matchbench run instances/board*.geom --solver cutting-plane,edmonds-thesis \
		--timeout 120s --out results/findings-points
	$(BIN)/matchbench run --sizes 200,800 --density 0.1,1.0 --instances 3 --timeout 120s \
		--solver edmonds-thesis,edmonds,cutting-plane,cutting-plane-highs,$(WHOLE) \
		--out results/findings-subgraph

# Which separation routine earns its place: both heuristics, each one alone, and only Padberg-Rao.
findings-separation: $(READY)
	$(BIN)/matchbench run --preset hard --sizes 1000 --instances 4 --max-time 3s \
		--family delaunay,planar,disc,planar-cut,spin-glass,swiss,odd-clusters,traps \
		--out results/findings-separation \
		$(foreach kept,both 1 2 none,--solver cutting-plane-highs:heuristics=$(kept))

.venv/.bench: $(READY)
	$(BIN)/python -m pip install --quiet --editable '.[bench]'
	touch $@

bench: .venv/.bench
	@$(BIN)/python -m benchmarks.speed '$(ROWS)'

$(MODULE_BENCHMARKS): bench-%: $(READY)
	@$(BIN)/python -m benchmarks.$(subst -,_,$*) '$(ROWS)'

$(COMMAND_BENCHMARKS): bench-%: $(READY)
	@$(BIN)/python -m benchmarks.commands '^$*/.*($(ROWS))'

bench-all: bench $(MODULE_BENCHMARKS) $(COMMAND_BENCHMARKS)
