VERSION = 0.1.0
# The compiler that will load the plugin.
TARGET_GCC = gcc
PREFIX = /usr/local
CFLAGS = -O2 -g
CXXFLAGS = -O2 -g

PLUGIN_DIR := $(shell $(TARGET_GCC) -print-file-name=plugin)
COMMON_FLAGS = -I. -DEQUIVCHECK_VERSION='"$(VERSION)"' -Wall -Wextra
C_FLAGS = $(COMMON_FLAGS) -std=c11 -D_GNU_SOURCE -DHAVE_DECL_BASENAME=1 \
  -DEQUIVCHECK_TARGET_GCC='"$(TARGET_GCC)"'
CXX_FLAGS = $(COMMON_FLAGS) -std=gnu++14 -fno-rtti -fno-exceptions -isystem $(PLUGIN_DIR)/include
COMPILE_PLUGIN = $(CXX) $(CXX_FLAGS) $(CXXFLAGS) -fPIC -fvisibility=hidden -MMD -MP
CLIENT_LIBRARIES = -ljansson -lsqlite3 -lzstd -lxxhash -pthread
LIBRARIES = -lz3 -lmpfr -lgmp -liberty $(CLIENT_LIBRARIES)

# The part of checker/ that runs inside the compiler.
CLIENT = $(addprefix checker/,$(addprefix support/,bytes.c digest.c encoding.c files.c json.c progress.c) \
  protocol/verdict.c protocol/wire.c $(addprefix report/,changes.c finding.c records.c where.c) \
  $(addprefix run/,cache.c capture.c client.c inquiry.c key.c pool.c task.c))
# Runs programs by the rules, for scripts/conform. It is not installed.
CONFORM = $(wildcard checker/conform/*.c)
CORE := $(filter-out $(CONFORM),$(sort $(shell find smt lctrs-core checker -name '*.c')))
COMMAND = $(wildcard cli/*.c)
PLUGIN := $(sort $(shell find plugin -name '*.cc'))
PLANT = testsuite/lib/plant.cc $(wildcard testsuite/lib/plant/*.cc)
UNIT = $(wildcard testsuite/unit/*.c)
DERIVE = $(addprefix testsuite/kernel/,corrupt.c derive.c script.c)
KERNEL = $(wildcard lctrs-core/kernel/*.c)
CORE_OBJECTS = $(CORE:%.c=build/%.o) build/library.o
PLUGIN_OBJECTS = $(PLUGIN:%.cc=build/%.o) $(CLIENT:%.c=build/%.o)

all: build/equivcheck build/equivcheck.so

build/equivcheck: $(COMMAND:%.c=build/%.o) $(CORE_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--build-id -o $@ $^ $(LIBRARIES)

build/unit-tests: $(UNIT:%.c=build/%.o) $(CORE_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES) -lcmocka -lm

build/conform: $(CONFORM:%.c=build/%.o) $(CORE_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES) -lm -ldl

build/derive: $(DERIVE:%.c=build/%.o) $(CORE_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

# The same with a kernel whose side conditions can be switched off.
build/mutants/derive: $(KERNEL:%.c=build/mutants/%.o) $(DERIVE:%.c=build/%.o) \
  $(filter-out $(KERNEL:%.c=build/%.o),$(CORE_OBJECTS))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

build/mutants/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) -include testsuite/kernel/mutant.h -MMD -MP -c -o $@ $<

# The command with faults in its simplifier and decision procedure, for the audit to find.
build/faulty: build/testsuite/audit/faults.o $(COMMAND:%.c=build/%.o) $(CORE_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--wrap=bounds_of,--wrap=linear_distance,--wrap=form_at_most \
	  -o $@ $^ $(LIBRARIES)

build/plant.so: $(PLANT:%.cc=build/%.o)
build/emit.so: build/testsuite/lib/emit.o
build/plant.so build/emit.so:
	$(CXX) $(LDFLAGS) -shared -o $@ $^

# GCC's symbols are made weak so that another GCC can load the plugin, and be told of the mismatch.
build/equivcheck.so: $(PLUGIN_OBJECTS)
	$(LD) -r -o build/plugin.o $^
	objcopy --wildcard --weaken-symbol='*' --weaken-symbol='!__dso_handle' build/plugin.o
	$(CXX) $(LDFLAGS) -shared -o $@ build/plugin.o -Wl,--no-as-needed $(CLIENT_LIBRARIES)

$(CLIENT:%.c=build/%.o): C_FLAGS += -fPIC -fvisibility=hidden
build/cli/compare.o: build/target

build/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(C_FLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

build/%.o: %.cc build/plugin/gcc.h.gch
	@mkdir -p $(@D)
	$(COMPILE_PLUGIN) -include build/plugin/gcc.h -c -o $@ $<

# GCC's headers are parsed once. A compiler that cannot use the result reads the header beside it.
build/plugin/gcc.h.gch: plugin/common/gcc.h build/target
	@mkdir -p $(@D)
	echo '#include "$<"' >build/plugin/gcc.h
	$(COMPILE_PLUGIN) -x c++-header -o $@ build/plugin/gcc.h

build/library.o: $(wildcard semantics/*.lctrs) scripts/embed
	@mkdir -p $(@D)
	scripts/embed $(filter %.lctrs,$^) | $(CC) $(C_FLAGS) $(CFLAGS) -x c -c -o $@ -

# Changes when the target compiler does.
build/target: FORCE
	@test -f "$(PLUGIN_DIR)/include/gcc-plugin.h" || \
	  { echo "$(TARGET_GCC) has no plugin headers: install gcc-N-plugin-dev" >&2; exit 1; }
	@mkdir -p $(@D)
	@$(TARGET_GCC) --version | cmp -s - $@ || $(TARGET_GCC) --version >$@

check: all build/unit-tests build/faulty build/derive build/mutants/derive build/plant.so build/conform build/emit.so
	TARGET_GCC='$(TARGET_GCC)' scripts/check

check-slurm: all
	TARGET_GCC='$(TARGET_GCC)' testsuite/slurm/run

check-libiberty: all
	TARGET_GCC='$(TARGET_GCC)' testsuite/libiberty/run

check-cross: all
	testsuite/cross/run

check-install:
	scripts/debian-root build/root testsuite/install/run

bench: all build/plant.so
	TARGET_GCC='$(TARGET_GCC)' scripts/bench

sweep: all
	scripts/sweep 1 5000
	scripts/sweep libraries

conform: all build/conform build/emit.so
	TARGET_GCC='$(TARGET_GCC)' scripts/conform all

audit: all
	TARGET_GCC='$(TARGET_GCC)' scripts/audit

mutants: build/mutants/derive
	scripts/mutants

trusted:
	@scripts/trusted

lint:
	C_FLAGS='$(subst ',,$(C_FLAGS))' CXX_FLAGS='$(subst ',,$(CXX_FLAGS))' scripts/lint

ROOT = $(DESTDIR)$(PREFIX)
INSTALLED = bin/equivcheck bin/equivcheck-nightly bin/equivcheck-slurm-array lib/equivcheck.so \
  share/man/man1/equivcheck.1
# With the default prefix, GCC's plugin folder and dlopen both get to find the plugin.
ifeq ($(origin PREFIX),file)
LINKS = $(PLUGIN_DIR) /usr/lib
endif

install: all
	install -D build/equivcheck "$(ROOT)/bin/equivcheck"
	install -D scripts/nightly "$(ROOT)/bin/equivcheck-nightly"
	install -D scripts/slurm-array "$(ROOT)/bin/equivcheck-slurm-array"
	install -D -m 644 build/equivcheck.so "$(ROOT)/lib/equivcheck.so"
	install -D -m 644 docs/equivcheck.1 "$(ROOT)/share/man/man1/equivcheck.1"
	for folder in $(LINKS); do mkdir -p "$(DESTDIR)$$folder" && \
	  ln -sf "$(PREFIX)/lib/equivcheck.so" "$(DESTDIR)$$folder" || exit; done

uninstall:
	rm -f $(foreach file,$(INSTALLED),"$(ROOT)/$(file)") \
	  $(foreach folder,$(LINKS),"$(DESTDIR)$(folder)/equivcheck.so")

deb: all
	TARGET_GCC='$(TARGET_GCC)' scripts/packages deb
	rm -rf build/deb
	umask 022 && $(MAKE) install PREFIX=/usr LINKS=$(PLUGIN_DIR) DESTDIR=build/deb/debian/equivcheck
	umask 022 && TARGET_GCC='$(TARGET_GCC)' scripts/deb $(VERSION) build/deb

clean:
	rm -rf build

.PHONY: all check check-slurm check-libiberty check-cross check-install bench conform sweep audit mutants trusted lint install uninstall deb clean FORCE

-include $(shell find $(addprefix build/,smt lctrs-core checker cli plugin testsuite mutants) -name "*.d" 2>/dev/null)
