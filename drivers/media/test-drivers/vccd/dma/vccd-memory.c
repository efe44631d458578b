// SPDX-License-Identifier: GPL-2.0-only
/*
 * Virtual CCD board: memory, as a bus master reaches it.
 *
 * The CPU does the copying, so there must be no IOMMU. A device that is not
 * coherent works only in an emulator, which has no caches.
 */

#include <linux/highmem.h>
#include <linux/minmax.h>
#include <linux/mm.h>

#include "vccd-dma.h"

/* Returns false if there is no memory at some of the addresses. */
bool vccd_memory_write(phys_addr_t address, const void *bytes, size_t size)
{
	while (size) {
		size_t offset = offset_in_page(address);
		size_t count = min_t(size_t, size, PAGE_SIZE - offset);
		void *page;

		if (!pfn_valid(PHYS_PFN(address)))
			return false;

		page = kmap_local_page(pfn_to_page(PHYS_PFN(address)));
		memcpy(page + offset, bytes, count);
		kunmap_local(page);

		address += count;
		bytes += count;
		size -= count;
	}

	return true;
}

/* The same for reading, within one page. */
bool vccd_memory_read(phys_addr_t address, void *bytes, size_t size)
{
	if (!pfn_valid(PHYS_PFN(address)))
		return false;

	memcpy_from_page(bytes, pfn_to_page(PHYS_PFN(address)), offset_in_page(address), size);

	return true;
}
