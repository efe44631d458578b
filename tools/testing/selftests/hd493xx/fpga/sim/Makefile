# SPDX-License-Identifier: GPL-2.0-only
#
# The simulated camera, $(O)/camera. CORES is where the Verilog comes from.

TOP := $(abspath ../../../../../..)
O ?= $(TOP)/build/fpga/sim
CORES ?= $(TOP)/tools/fpga
OPT ?= -O1

FOLDERS := $(addprefix $(CORES)/,common timing capture)
MODELS := $(patsubst %.c,$(O)/%.o,$(wildcard *.c))

$(O)/camera: $(MODELS) $(wildcard $(FOLDERS:=/*)) testbench.v testbench.vlt cores.cpp Makefile
	verilator --cc --exe $(VERILATOR_FLAGS) --Mdir $(O)/verilated -o ../camera \
		$(addprefix -y ,$(FOLDERS)) testbench.vlt testbench.v $(CURDIR)/cores.cpp $(MODELS)
	$(RM) $@
	$(MAKE) -C $(O)/verilated -f Vtestbench.mk OBJCACHE= VM_PARALLEL_BUILDS=0 \
		OPT_FAST=$(OPT) OPT_GLOBAL=-O0

$(O)/%.o: %.c $(wildcard *.h)
	@mkdir -p $(O)
	$(CC) -O2 -Wall -Wextra -Werror -c -o $@ $<
