/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _TOOLS_LINUX_SCHED_H
#define _TOOLS_LINUX_SCHED_H

/* A process can be preempted anywhere. */
static inline void cond_resched(void)
{
}

#endif /* _TOOLS_LINUX_SCHED_H */
