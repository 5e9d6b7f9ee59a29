#include "io/folder.h"

#include "base/file_id.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>

static Status add_copy(Context *context, const char *path, Paths *files) {
    TRY(check_memory(context, VECTOR_PUSH(*files, NULL)));
    return check_memory(context, (files->data[files->size - 1] = strdup(path)));
}

Status add_files_at(Context *context, const char *path, Paths *files) {
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, NULL, versionsort);
    Status status = count < 0 ? add_copy(context, path, files) : CCLP_OK;
    for (int i = 0; i < count; i++) {
        char inner[PATH_MAX];
        const int length = snprintf(inner, sizeof inner, "%s/%s", path, entries[i]->d_name);
        if (status == CCLP_OK && length < PATH_MAX && entries[i]->d_name[0] != '.' &&
            file_id(inner).is_known)
            status = add_copy(context, inner, files);
        free(entries[i]);
    }
    free(entries);
    return status;
}

void paths_free(Paths *files) {
    for (size_t i = 0; i < files->size; i++)
        free(files->data[i]);
    VECTOR_FREE(*files);
}

Status make_scratch_folder(Context *context, char folder[PATH_MAX]) {
    const char *base = getenv("TMPDIR");
    (void)snprintf(folder, PATH_MAX, "%.3900s/cclp-XXXXXX", base && *base ? base : "/tmp");
    if (mkdtemp(folder))
        return CCLP_OK;
    return fail(context, CCLP_ERROR_RESOURCE, "cannot make a folder like %s: %s", folder,
                strerror(errno));
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *walk) {
    (void)facts, (void)kind, (void)walk;
    return remove(path);
}

void remove_scratch_folder(const char *folder) {
    (void)nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}
