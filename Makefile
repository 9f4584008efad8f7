# Every target installs what it needs into .tools, .venv and node_modules, at the versions in the lock files.
PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin
INSTALLED := .venv/installed
NODE_TOOLS := node_modules/.package-lock.json
SAM := .tools/sam/bin/sam
MINISTACK := .tools/ministack/bin/ministack
SLOW := tests/console tests/formats tests/totals/test_months.py tests/test_fuzz.py tests/test_tutorial.py \
	$(addprefix tests/stack/test_,faults.py any_order.py kept_totals.py any_closing.py schema.py upkeep.py agreement.py cost.py rights.py reviews.py) \
	$(addprefix tests/stack/test_,comparisons.py snapshot.py weather.py reports.py programme_reports.py savings.py access.py)
export SAM_CLI_TELEMETRY := 0

.PHONY: install demo test test-slow lint format generated lock build test-built deploy bench

install: $(INSTALLED)

demo: $(INSTALLED)
	-$(BIN)/python -m scripts.system pango
	$(BIN)/dgmon demo

test: $(INSTALLED)
	$(BIN)/python -m scripts.system pango
	$(BIN)/pytest -q -n auto --dist worksteal $(addprefix --ignore=,$(SLOW))

# The browser, the tutorial, and the tests that try every fault, order, request, right and view.
test-slow: $(INSTALLED) $(NODE_TOOLS)
	$(BIN)/python -m scripts.system pango chromium
	$(BIN)/pytest -q -n auto --dist worksteal $(SLOW)

lint: $(INSTALLED) $(NODE_TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	node_modules/.bin/biome lint --error-on-warnings
	$(BIN)/python -m scripts.generate --check

build: $(INSTALLED) $(SAM)
	$(SAM) build

# What would be deployed or installed: the template, the built functions, and the wheel.
test-built: build $(MINISTACK)
	$(BIN)/pytest -q -o addopts=--import-mode=importlib tests/built

deploy: build
	$(SAM) deploy $(if $(wildcard samconfig.toml),,--guided)

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.totals
	$(BIN)/python -m benchmarks.plants
	$(BIN)/python -m benchmarks.anomalies
	$(BIN)/python -m benchmarks.commissioning
	$(BIN)/python -m benchmarks.stack
	$(BIN)/python -m benchmarks.closing
	$(BIN)/python -m benchmarks.fleet_summary
	$(BIN)/python -m benchmarks.fleet_search
	$(BIN)/python -m benchmarks.bill
	$(UV) pip install --quiet --python $(BIN)/python --no-deps --target .tools/pysam nrel-pysam==7.1.1.post1
	PYTHONPATH=.tools/pysam $(BIN)/python -m benchmarks.simulation
	PYTHONPATH=.tools/pysam $(BIN)/python -m benchmarks.savings

format: $(INSTALLED)
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .

# openapi.yaml, the site file's schema and the routes in template.yaml come from the code.
generated: $(INSTALLED)
	$(BIN)/python -m scripts.generate

lock: $(UV)
	$(UV) pip compile --quiet pyproject.toml --all-extras --group dev --universal --python-version 3.11 \
		--generate-hashes --custom-compile-command "make lock" --output-file requirements.lock

$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet --disable-pip-version-check uv==0.13.15

# SAM pins its own boto3 and pydantic, so it has an environment of its own. It brings cfn-lint.
$(SAM): | $(UV)
	$(UV) venv --quiet --allow-existing --python $(PYTHON) .tools/sam
	$(UV) pip install --quiet --python .tools/sam aws-sam-cli==1.170.0

# A second emulator of AWS, to which a test deploys the built stack.
$(MINISTACK): | $(UV)
	$(UV) venv --quiet --allow-existing --python $(PYTHON) .tools/ministack
	$(UV) pip install --quiet --python .tools/ministack ministack==1.5.33 aws-sam-translator==1.115.0

# The browser tests' accessibility check, and the console's linter. The product needs neither.
$(NODE_TOOLS): package-lock.json | $(INSTALLED)
	$(BIN)/python -m scripts.system npm
	npm ci --silent

# Where Python may write no bytecode it is written here, or each command would start several times as slowly.
$(INSTALLED): requirements.lock pyproject.toml | $(UV)
	$(UV) venv --quiet --allow-existing --python $(PYTHON) .venv
	$(UV) pip install --quiet --python $(BIN)/python $(if $(PYTHONDONTWRITEBYTECODE),--compile-bytecode) --require-hashes -r requirements.lock
	$(UV) pip install --quiet --python $(BIN)/python --no-deps -e .
	$(BIN)/python -m compileall -q shared
	touch $@
