// SPDX-License-Identifier: GPL-2.0-only
/* Verilator makes a C++ class; the models are C. */

#include "Vtestbench.h"
#include "Vtestbench___024root.h"

extern "C" {
#include "cores.h"
}

static Vtestbench *bench;

void cores_settle(struct cores *cores)
{
	if (!bench)
		bench = new Vtestbench;

	bench->clk_fast = cores->clk_fast && !cores->clock_stopped;
	bench->reset = cores->reset;
	bench->sck = cores->sck;
	bench->cs_n = cores->cs_n;
	bench->mosi = cores->mosi;
	bench->trigger = cores->trigger;
	bench->adclk = cores->adclk;
	bench->aclk = cores->aclk;
	bench->aresetn = cores->aresetn;
	bench->tready = cores->tready;
	bench->data = cores->data;
	bench->layout = cores->layout;

	bench->eval();

	cores->pins_first = bench->pins_first;
	cores->pins_second = bench->pins_second;
	cores->tdata = bench->tdata;
	cores->miso = bench->miso;
	cores->tvalid = bench->tvalid;
	cores->tlast = bench->tlast;
	cores->tuser = bench->tuser;
}

void cores_skip(uint32_t lines)
{
	bench->rootp->testbench__DOT__timing__DOT__sequencer__DOT__line += lines;
	bench->rootp->testbench__DOT__timing__DOT__sequencer__DOT__elapsed += lines;
}
