/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Virtual CCD board: the two ways from the data bus to memory.
 *
 * The plain channel is a dmaengine provider of the board's own. The FPGA has
 * only registers and an interrupt, for the kernel's driver of its engine.
 */

#ifndef VCCD_DMA_H
#define VCCD_DMA_H

#include "../vccd.h"

/* vccd-channel.c */
int vccd_channel_init(struct vccd *vccd);
int vccd_channel_publish(struct vccd_channel *channel);

/* vccd-fpga.c */
int vccd_fpga_init(struct vccd *vccd);
int vccd_fpga_publish(struct vccd_fpga *fpga);

/* vccd-memory.c */
bool vccd_memory_write(phys_addr_t address, const void *bytes, size_t size);
bool vccd_memory_read(phys_addr_t address, void *bytes, size_t size);

/* vccd-tally.c; these take the board's lock */
u64 vccd_tally_arming(struct vccd *vccd);
void vccd_tally_termination(struct vccd *vccd);
void vccd_tally_count(struct vccd *vccd, u32 *counter);
void vccd_tally_misuse(struct vccd *vccd, const char *reason);

#endif /* VCCD_DMA_H */
