# Tests and linters. Each sanitizer has a build folder of its own.

SUITES := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*/test_*.c))
SANITIZE := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all
C_FILES := $(wildcard include/*/*.h src/*/*.[ch] tests/*/*.[ch])

.PHONY: test suites end-to-end lint format
.SECONDARY:

$(BUILD)/tests/%.o: CPPFLAGS += -Itests

$(SUITES): %: %.o $(BUILD)/tests/support/fixture.o $(SESSION_OBJECTS) $(BUILD)/libcatena.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(LIBRARIES)

suites: $(SUITES)
	@failed=0; for suite in $^; do $$suite || failed=1; done; exit $$failed

end-to-end: all
	CATENA=$(BUILD)/catena python3 -B -m unittest discover -s tests/e2e

test:
	@sh .ci/install-packages build test
	@$(MAKE) -s $(PARALLEL) suites
	@$(MAKE) -s $(PARALLEL) suites BUILD=$(BUILD)/sanitized CFLAGS="$(SANITIZE)"
	@$(MAKE) -s $(PARALLEL) end-to-end
	@echo "All tests passed."

$(BUILD)/lint/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES))
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(COMPILE_FLAGS) -Itests 2>$@.log || { cat $@.log; exit 1; }
	$(if $(filter src/%,$<),$(CC) $(COMPILE_FLAGS) $(WARNINGS) -Werror -O2 -S -o /dev/null $<)
	touch $@

lint:
	@sh .ci/install-packages build test lint
	@clang-format --dry-run --Werror $(C_FILES)
	@luacheck --quiet $(shell find lua tests sessions -name '*.lua')
	@$(MAKE) -s -k $(PARALLEL) $(patsubst %.c,$(BUILD)/lint/%.ok,$(filter %.c,$(C_FILES)))

format:
	@clang-format -i $(C_FILES)

.PHONY: bench
bench:
	@sh .ci/install-packages build bench
	@$(MAKE) -s $(PARALLEL) all
	python3 -B tests/bench/scaling.py $(BUILD)/catena

# CORPUS holds Scyther's models with expected.tsv and hard.tsv; the checker lies beside it.
CHECK_VERDICTS ?= $(CORPUS)/../check-verdicts
.PHONY: conformance
conformance:
	@test -f "$(CORPUS)/expected.tsv" || { echo "usage: make conformance CORPUS=DIR"; exit 2; }
	@sh .ci/install-packages build test
	@$(MAKE) -s $(PARALLEL) all
	"$(CHECK_VERDICTS)" $(BUILD)/catena "$(CORPUS)/expected.tsv" --deviations tests/conformance/deviations.tsv
	"$(CHECK_VERDICTS)" $(BUILD)/catena "$(CORPUS)/hard.tsv" --seconds 40
