/* Modules are loaded at run time, so that the product starts without what they depend on. */
#pragma once

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Looks beside the program or library that holds `anchor`, as in a build tree or a wheel, and then
 * where an installation puts modules. On failure, see dlerror(). */
static inline void *open_module(const void *anchor, const char *name, int flags) {
    Dl_info info;
    char folder[PATH_MAX], path[2 * PATH_MAX];
    const int in_library = dladdr(anchor, &info) && strstr(info.dli_fname, "libcclp.so");
    char *slash = realpath(in_library ? info.dli_fname : "/proc/self/exe", folder)
                      ? strrchr(folder, '/')
                      : NULL;
    *(slash ? slash : folder) = '\0';
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    if (access(path, F_OK) != 0)
        (void)snprintf(path, sizeof path, "%s/%s/cclp/%s", folder,
                       in_library ? "." : CCLP_BIN_TO_LIB, name);
    return dlopen(path, flags);
}
