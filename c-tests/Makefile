# make test   builds the library and these programs, and runs them: plainly, and under valgrind.

CFLAGS ?= -O1 -g
OUT := ../build/c-tests
PROGRAMS := $(addprefix $(OUT)/,$(basename $(wildcard *.c)) readme)
COMPILE = $(CC) -std=c99 $(CFLAGS) -Wall -Wextra -Werror -I../include -pthread
LINK = $(COMPILE) $< -L../build/lib -lcoleman -Wl,-rpath,"$(abspath ../build/lib)" -o $@
# Where there is no valgrind, as on macOS, give VALGRIND=env.
VALGRIND ?= valgrind -q --error-exitcode=1 --leak-check=full --errors-for-leak-kinds=definite,indirect \
    --show-leak-kinds=definite,indirect --num-callers=50 --suppressions=valgrind.supp

.PHONY: test library unloading
test: $(PROGRAMS) | unloading
	@for program in $^; do $$program > /dev/null && $(VALGRIND) $$program > /dev/null || { echo "$$program failed"; exit 1; }; done
	grep -qxF "$$($(OUT)/readme)" ../README.md
	@echo "c: $(words $^) passed, 0 failed"

library:
	$(MAKE) -C .. lib
	mkdir -p $(OUT)

# The shared library, and a host's own with the static one inside.
unloading: unloading/host.c | library
	$(COMPILE) $< -ldl -o $(OUT)/unloading
	$(OUT)/unloading ../build/lib/libcoleman.$(if $(filter Darwin,$(shell uname -s)),dylib,so)
	$(AR) p ../build/lib/libcoleman.a libcoleman.a.o > $(OUT)/plugin.o
	$(CC) -shared $(OUT)/plugin.o -pthread -ldl -lm -o $(OUT)/plugin.so
	$(OUT)/unloading $(OUT)/plugin.so

$(OUT)/%: %.c support.h ../include/coleman.h | library
	$(LINK)

$(OUT)/readme.c: ../README.md | library
	awk '/^```/ { inside = ($$0 == "```c"); next } inside' $< > $@

$(OUT)/readme: $(OUT)/readme.c ../include/coleman.h
	$(LINK)
