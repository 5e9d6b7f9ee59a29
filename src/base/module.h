/* Modules are loaded at run time, so that the product starts without what they depend on. */
#pragma once

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Leaves `folder` empty if there is no such file. */
static inline void find_folder(const char *file, char folder[PATH_MAX]) {
    char *slash = realpath(file, folder) ? strrchr(folder, '/') : NULL;
    *(slash ? slash : folder) = '\0';
}

/* Looks beside the program or library that holds `reference`, as in a build tree or a wheel, and
 * then where an installation puts modules. On failure, see dlerror(). */
static inline void *open_module(const void *reference, const char *name, int flags) {
    Dl_info info;
    char folder[PATH_MAX], path[2 * PATH_MAX];
    const int in_library = dladdr(reference, &info) && strstr(info.dli_fname, "libcclp.so");
    find_folder(in_library ? info.dli_fname : "/proc/self/exe", folder);
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    if (access(path, F_OK) != 0)
        (void)snprintf(path, sizeof path, "%s/%s/cclp/%s", folder,
                       in_library ? "." : CCLP_BIN_TO_LIB, name);
    return dlopen(path, flags);
}

/* Looks where pip puts NVIDIA's libraries, seen from the file `module` in cclp/native. */
static inline void *open_from_pip(const char *module, const char *name) {
    static const char *const PACKAGES[] = {"cu13", "cublas", "cusolver"};
    char folder[PATH_MAX], path[2 * PATH_MAX];
    void *library = NULL;
    find_folder(module, folder);
    for (size_t i = 0; *folder && !library && i < sizeof PACKAGES / sizeof *PACKAGES; i++) {
        (void)snprintf(path, sizeof path, "%s/../../nvidia/%s/lib/%s", folder, PACKAGES[i], name);
        library = dlopen(path, RTLD_LAZY);
    }
    return library;
}

/* From the loader's path, or else from pip's folders near the module that holds `reference`. */
static inline void *open_nvidia_library(const void *reference, const char *name) {
    Dl_info info;
    void *library = dlopen(name, RTLD_LAZY);
    return library || !dladdr(reference, &info) ? library : open_from_pip(info.dli_fname, name);
}
