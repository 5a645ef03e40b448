# Each target makes a virtual environment and installs what it needs there.
PYTHON ?= python3
VENV ?= .venv
TESTS ?=

BIN = $(VENV)/bin
PIP = $(BIN)/pip --disable-pip-version-check install --quiet
PACKAGE = setup.py setup.cfg pyproject.toml README.md tabled wam
SOURCES := $(shell find $(PACKAGE) -name __pycache__ -prune -o -type f ! -name README.md -print)

# Keep the working directory off sys.path, so that `tabled` is the installed copy in every process.
export PYTHONSAFEPATH = 1

.PHONY: demo test lint sanitize benchmark clean

demo: $(VENV)/package
	$(BIN)/tabled docs/examples/graph.P --query "reachable(lisbon, City)"

test: $(VENV)/with-test
	@$(TEST_ENVIRONMENT) $(BIN)/python -c \
	    "import sys, tabled; tabled.COMPILED or sys.exit('The tests need a C compiler.')"
	$(TEST_ENVIRONMENT) $(BIN)/pytest $(TESTS)

# mypy reads the optional dependencies too.
lint: $(VENV)/with-lint $(VENV)/with-test $(VENV)/with-benchmark
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict wam tabled benchmarks

# Needs GCC on Linux. Python itself is not instrumented, so the sanitizer's library is preloaded, with the
# C++ library that it intercepts. A report ends the process, so pytest must not hold standard error.
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all
SANITIZED_BUILD = CFLAGS="-O1 -g1 -fno-omit-frame-pointer $(SANITIZERS)" LDFLAGS="$(SANITIZERS)"
SANITIZED_RUN = TABLED_TEST_COLLECT=1 PYTHONMALLOC=malloc UBSAN_OPTIONS=print_stacktrace=1 \
    ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 \
    LD_PRELOAD="$(shell $(CC) -print-file-name=libasan.so) libstdc++.so.6"
sanitize:
	$(MAKE) test VENV=$(VENV)-sanitize TESTS='--capture=sys -m "not slow" $(TESTS)' \
	    BUILD_ENVIRONMENT='$(SANITIZED_BUILD)' TEST_ENVIRONMENT='$(SANITIZED_RUN)'

benchmark: $(VENV)/with-benchmark
	PYTHONSAFEPATH= $(BIN)/python -m benchmarks $(WORKLOADS)

clean:
	rm -rf $(VENV) $(VENV)-sanitize build dist *.egg-info
	find tabled wam -name '*.so' -delete

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

# Built from a copy, because setuptools would reuse whatever an earlier build left in build/.
$(VENV)/package: $(SOURCES) | $(BIN)/pip
	@echo "Compiling and installing into $(VENV); this takes a minute or two."
	@rm -rf $(VENV)/source && mkdir $(VENV)/source && cp -R $(PACKAGE) $(VENV)/source
	$(BUILD_ENVIRONMENT) $(PIP) $(abspath $(VENV))/source
	@rm -rf $(VENV)/source && touch $@

# The package is there already, so this installs only the requirements of one extra.
$(VENV)/with-%: $(VENV)/package
	$(PIP) "tabled-prolog[$*]"
	@touch $@
