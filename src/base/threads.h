/* How many threads this process can and should use. */
#pragma once

#include <stddef.h>

/* OpenMP's default, but no more than the CPU quota of the process's cgroup pays for. */
int default_threads(void);
/* The CPUs that the quotas of a cgroup and of those above it allow, or 0 if there is no quota.
 * `membership` is a file like /proc/self/cgroup, and `root` is where the cgroups are mounted. */
int cpu_quota(const char *membership, const char *root);
/* The threads that a limit on the address space leaves room for, or 0 if there is no limit. */
int threads_that_fit(void);
/* At most `wanted`, and no more than the system lets this thread start. OpenMP would end the
 * process. */
int threads_that_start(int wanted);
