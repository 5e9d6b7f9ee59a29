/* Tells whether two paths, however they are spelt, are one file. */
#pragma once

#include <libgen.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* A new file can take over the number of a deleted one, so the time of its last change counts too.
 */
typedef struct {
    bool is_known; /* it is a regular file; nothing else can be overwritten */
    dev_t device;
    ino_t inode;
    struct timespec changed;
} FileId;

static inline FileId file_id_of(const struct stat *facts) {
    return (FileId){S_ISREG(facts->st_mode), facts->st_dev, facts->st_ino, facts->st_mtim};
}

/* The path may be NULL. "-" is standard input. */
static inline FileId file_id(const char *path) {
    struct stat facts;
    const bool exists =
        path && (strcmp(path, "-") == 0 ? fstat(0, &facts) : stat(path, &facts)) == 0;
    return exists ? file_id_of(&facts) : (FileId){0};
}

/* The path without its folders. */
static inline const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static inline bool is_same_file(FileId a, FileId b) {
    return a.is_known && b.is_known && a.device == b.device && a.inode == b.inode &&
           a.changed.tv_sec == b.changed.tv_sec && a.changed.tv_nsec == b.changed.tv_nsec;
}

/* Whether writing to both would lose one. They need not exist yet, and are not "-". */
static inline bool is_same_output(const char *a, const char *b) {
    struct stat facts[2];
    if (stat(a, &facts[0]) == 0 || stat(b, &facts[1]) == 0)
        return is_same_file(file_id(a), file_id(b));
    char folders[2][PATH_MAX];
    (void)snprintf(folders[0], PATH_MAX, "%s", a);
    (void)snprintf(folders[1], PATH_MAX, "%s", b);
    const char *slashes[2] = {strrchr(a, '/'), strrchr(b, '/')};
    return strcmp(slashes[0] ? slashes[0] + 1 : a, slashes[1] ? slashes[1] + 1 : b) == 0 &&
           stat(dirname(folders[0]), &facts[0]) == 0 && stat(dirname(folders[1]), &facts[1]) == 0 &&
           facts[0].st_dev == facts[1].st_dev && facts[0].st_ino == facts[1].st_ino;
}
