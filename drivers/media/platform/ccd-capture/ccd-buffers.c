// SPDX-License-Identifier: GPL-2.0-only
/*
 * The program's buffers, while they wait in the stream for a frame.
 */

#include <linux/device.h>

#include "ccd-dmabuf.h"
#include "ccd-stream.h"

static struct ccd_buffer *ccd_stream_take_buffer(struct ccd_stream *stream)
{
	struct ccd_buffer *buf;

	spin_lock_irq(&stream->lock);
	buf = list_first_entry_or_null(&stream->buffers, struct ccd_buffer, list);
	if (buf)
		list_del(&buf->list);
	spin_unlock_irq(&stream->lock);

	return buf;
}

/* The oldest buffer that no other device is using. The others keep their places. */
static struct ccd_buffer *ccd_stream_take_idle_buffer(struct ccd_stream *stream)
{
	struct ccd_buffer *buf;
	LIST_HEAD(busy);

	while ((buf = ccd_stream_take_buffer(stream)) &&
	       ccd_dmabuf_is_busy(&buf->vb.vb2_buf)) {
		dev_dbg(stream->dma.dev, "passing over buffer %u, which has a fence\n",
			buf->vb.vb2_buf.index);
		list_add_tail(&buf->list, &busy);
	}

	spin_lock_irq(&stream->lock);
	list_splice(&busy, &stream->buffers);
	spin_unlock_irq(&stream->lock);

	return buf;
}

static int ccd_stream_decode(struct ccd_stream *stream, struct vb2_buffer *vb,
			     const struct ccd_transfer *xfer)
{
	int ret;

	ret = ccd_dmabuf_begin_write(vb);
	if (ret)
		return ret;

	ccd_transfer_decode(xfer, stream->decoder, vb2_plane_vaddr(vb, 0));

	return ccd_dmabuf_end_write(vb);
}

/* Decode @slot into a buffer and hand that over, or drop it if there is none. */
void ccd_stream_fill_buffer(struct ccd_stream *stream, const struct ccd_slot *slot)
{
	struct ccd_buffer *buf = ccd_stream_take_idle_buffer(stream);
	int ret;

	if (!buf) {
		dev_dbg(stream->dma.dev, "no buffer for frame %u\n", slot->sequence);
		return;
	}

	buf->vb.sequence = slot->sequence;
	buf->vb.field = V4L2_FIELD_NONE;
	buf->vb.vb2_buf.timestamp = slot->timestamp;

	ret = ccd_stream_decode(stream, &buf->vb.vb2_buf, &slot->xfer);
	vb2_buffer_done(&buf->vb.vb2_buf,
			ret ? VB2_BUF_STATE_ERROR : VB2_BUF_STATE_DONE);
}

void ccd_stream_add_buffer(struct ccd_stream *stream, struct ccd_buffer *buf)
{
	spin_lock_irq(&stream->lock);
	list_add_tail(&buf->list, &stream->buffers);
	spin_unlock_irq(&stream->lock);
}

void ccd_stream_return_buffers(struct ccd_stream *stream,
			       enum vb2_buffer_state state)
{
	struct ccd_buffer *buf;

	while ((buf = ccd_stream_take_buffer(stream)))
		vb2_buffer_done(&buf->vb.vb2_buf, state);
}
