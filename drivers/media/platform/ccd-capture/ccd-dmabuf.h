/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Buffers that are shared with other devices.
 */

#ifndef CCD_DMABUF_H
#define CCD_DMABUF_H

#include <media/videobuf2-core.h>

void ccd_dmabuf_init_mem_ops(struct vb2_mem_ops *ops);

bool ccd_dmabuf_is_busy(const struct vb2_buffer *vb);
int ccd_dmabuf_begin_write(struct vb2_buffer *vb);
int ccd_dmabuf_end_write(struct vb2_buffer *vb);

#endif /* CCD_DMABUF_H */
