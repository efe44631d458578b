// SPDX-License-Identifier: GPL-2.0-only
/*
 * Buffers that are shared with other devices.
 *
 * The CPU writes each picture, and a device that reads it may see no CPU cache.
 * An imported buffer's exporter takes care of that. The exporter of
 * videobuf2-vmalloc does not, so its DMABUFs are wrapped in ones that know which
 * devices have mapped them.
 */

#include <linux/cleanup.h>
#include <linux/dma-buf.h>
#include <linux/dma-mapping.h>
#include <linux/dma-resv.h>
#include <linux/iosys-map.h>
#include <linux/mm.h>
#include <linux/mutex.h>
#include <linux/slab.h>

#include <media/videobuf2-vmalloc.h>

#include "ccd-dmabuf.h"

/**
 * struct ccd_export - An exported buffer
 * @memory: the DMABUF of videobuf2-vmalloc, which keeps the memory alive
 * @vaddr: the memory's address
 */
struct ccd_export {
	struct dma_buf *memory;
	void *vaddr;
};

/**
 * struct ccd_mapping - Another device's view of an exported buffer
 * @list: its place in ccd_mappings
 * @vaddr: which buffer it is
 * @dev: the device
 * @dir: what the device does with it
 * @sgt: the pages
 */
struct ccd_mapping {
	struct list_head list;
	void *vaddr;
	struct device *dev;
	enum dma_data_direction dir;
	struct sg_table sgt;
};

/* These belong to no bridge, since a mapping can outlive its buffer's queue. */
static LIST_HEAD(ccd_mappings);
static DEFINE_MUTEX(ccd_mappings_lock);

/* Let every device that reads the buffer at @vaddr see what the CPU wrote. */
static void ccd_export_flush(void *vaddr)
{
	struct ccd_mapping *map;

	guard(mutex)(&ccd_mappings_lock);

	list_for_each_entry(map, &ccd_mappings, list)
		if (map->vaddr == vaddr && map->dir != DMA_FROM_DEVICE)
			dma_sync_sgtable_for_device(map->dev, &map->sgt, map->dir);
}

static struct sg_table *ccd_export_map(struct dma_buf_attachment *attachment,
				       enum dma_data_direction dir)
{
	struct ccd_mapping *map __free(kfree) = kzalloc(sizeof(*map), GFP_KERNEL);
	struct ccd_export *export = attachment->dmabuf->priv;
	struct scatterlist *sg;
	unsigned int i;
	int ret;

	if (!map)
		return ERR_PTR(-ENOMEM);

	map->vaddr = export->vaddr;
	map->dev = attachment->dev;
	map->dir = dir;

	ret = sg_alloc_table(&map->sgt, DIV_ROUND_UP(export->memory->size, PAGE_SIZE),
			     GFP_KERNEL);
	if (ret)
		return ERR_PTR(ret);

	for_each_sgtable_sg(&map->sgt, sg, i)
		sg_set_page(sg, vmalloc_to_page(map->vaddr + i * PAGE_SIZE),
			    PAGE_SIZE, 0);

	ret = dma_map_sgtable(map->dev, &map->sgt, dir, 0);
	if (ret) {
		sg_free_table(&map->sgt);
		return ERR_PTR(ret);
	}

	scoped_guard(mutex, &ccd_mappings_lock)
		list_add(&map->list, &ccd_mappings);

	return &no_free_ptr(map)->sgt;
}

static void ccd_export_unmap(struct dma_buf_attachment *attachment,
			     struct sg_table *sgt, enum dma_data_direction dir)
{
	struct ccd_mapping *map = container_of(sgt, struct ccd_mapping, sgt);

	scoped_guard(mutex, &ccd_mappings_lock)
		list_del(&map->list);

	dma_unmap_sgtable(map->dev, sgt, map->dir, 0);
	sg_free_table(sgt);
	kfree(map);
}

static int ccd_export_end_cpu_access(struct dma_buf *dbuf,
				     enum dma_data_direction dir)
{
	struct ccd_export *export = dbuf->priv;

	if (dir != DMA_FROM_DEVICE)
		ccd_export_flush(export->vaddr);

	return 0;
}

static int ccd_export_vmap(struct dma_buf *dbuf, struct iosys_map *map)
{
	struct ccd_export *export = dbuf->priv;

	iosys_map_set_vaddr(map, export->vaddr);

	return 0;
}

static int ccd_export_mmap(struct dma_buf *dbuf, struct vm_area_struct *vma)
{
	struct ccd_export *export = dbuf->priv;

	return dma_buf_mmap(export->memory, vma, vma->vm_pgoff);
}

static void ccd_export_release(struct dma_buf *dbuf)
{
	struct ccd_export *export = dbuf->priv;

	dma_buf_put(export->memory);
	kfree(export);
}

static const struct dma_buf_ops ccd_export_ops = {
	.map_dma_buf = ccd_export_map,
	.unmap_dma_buf = ccd_export_unmap,
	.end_cpu_access = ccd_export_end_cpu_access,
	.vmap = ccd_export_vmap,
	.mmap = ccd_export_mmap,
	.release = ccd_export_release,
};

static struct dma_buf *ccd_export(struct vb2_buffer *vb, void *memory,
				  unsigned long flags)
{
	DEFINE_DMA_BUF_EXPORT_INFO(info);
	struct ccd_export *export;
	struct dma_buf *dbuf;

	export = kzalloc(sizeof(*export), GFP_KERNEL);
	if (!export)
		return NULL;

	export->vaddr = vb2_plane_vaddr(vb, 0);
	export->memory = vb2_vmalloc_memops.get_dmabuf(vb, memory, flags);
	if (!export->memory)
		goto err_free;

	info.ops = &ccd_export_ops;
	info.size = export->memory->size;
	info.flags = flags;
	info.priv = export;

	dbuf = dma_buf_export(&info);
	if (IS_ERR(dbuf))
		goto err_put_memory;

	return dbuf;

err_put_memory:
	dma_buf_put(export->memory);
err_free:
	kfree(export);

	return NULL;
}

void ccd_dmabuf_init_mem_ops(struct vb2_mem_ops *ops)
{
	*ops = vb2_vmalloc_memops;
	ops->get_dmabuf = ccd_export;
}

/* Whether a fence says that another device still uses an imported buffer. */
bool ccd_dmabuf_is_busy(const struct vb2_buffer *vb)
{
	struct dma_buf *dbuf = vb->planes[0].dbuf;

	return dbuf && !dma_resv_test_signaled(dbuf->resv, dma_resv_usage_rw(true));
}

/* This waits for fences without a limit, so the buffer must not be busy. */
int ccd_dmabuf_begin_write(struct vb2_buffer *vb)
{
	struct dma_buf *dbuf = vb->planes[0].dbuf;

	return dbuf ? dma_buf_begin_cpu_access(dbuf, DMA_TO_DEVICE) : 0;
}

int ccd_dmabuf_end_write(struct vb2_buffer *vb)
{
	struct dma_buf *dbuf = vb->planes[0].dbuf;

	if (dbuf)
		return dma_buf_end_cpu_access(dbuf, DMA_TO_DEVICE);

	if (vb->memory == VB2_MEMORY_MMAP)
		ccd_export_flush(vb2_plane_vaddr(vb, 0));

	return 0;
}
