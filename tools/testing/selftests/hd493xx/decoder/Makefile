# SPDX-License-Identifier: GPL-2.0-only
# Usage: make O=DIR [CC=COMPILER]

PROGRAM := decoder-test
SRCS = $(addprefix $(DECODER_DIR)/../tests/,decode-random.c decode-worked.c)

include ../../../../userspace/decoder-program.mk
