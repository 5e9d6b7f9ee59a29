/* Joins the other ranks if a launcher started the tool. Otherwise MPI is not even loaded. */
#include "cli/ranks.h"

#include "base/hash.h"
#include "base/module.h"

static const char *const SIZE_VARIABLES[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE",
                                             "SLURM_STEP_NUM_TASKS", NULL};

/* A script that runs on each rank may call the tool at will, which MPI would not survive. */
static bool parent_is_a_rank(const char *variable, const char *value) {
    char path[64], *entry = NULL;
    (void)snprintf(path, sizeof path, "/proc/%d/environ", getppid());
    FILE *file = fopen(path, "re");
    bool found = false;
    const size_t length = strlen(variable);
    for (size_t size = 0; file && !found && getdelim(&entry, &size, '\0', file) > 0;)
        found = strncmp(entry, variable, length) == 0 && entry[length] == '=' &&
                strcmp(entry + length + 1, value) == 0;
    free(entry);
    if (file)
        (void)fclose(file);
    return found;
}

static bool was_launched(void) {
    const char *choice = getenv("CCLP_MPI");
    if (choice && *choice)
        return strcmp(choice, "0") != 0;
    for (const char *const *variable = SIZE_VARIABLES; *variable; variable++) {
        const char *size = getenv(*variable);
        if (size)
            return strtol(size, NULL, 10) > 1 && !parent_is_a_rank(*variable, size);
    }
    return false;
}

cclp_status join_ranks(Invocation *call, int count, char **arguments) {
    if (!was_launched())
        return CCLP_OK;
    /* MPI's own plug-ins need its symbols to be global. */
    void *module = open_module(SIZE_VARIABLES, "libcclp_mpi.so", RTLD_NOW | RTLD_GLOBAL),
         *symbol = module ? dlsym(module, "cclp_mpi_launch") : NULL;
    if (!symbol) {
        (void)fprintf(stderr, "cclp: warning: no MPI, so each rank runs the whole job (%s)\n",
                      dlerror());
        return CCLP_OK;
    }
    uint64_t job = EMPTY_HASH;
    for (int i = 0; i < count; i++)
        job = hash_byte(hash_text(job, arguments[i]), 0);
    char folder[PATH_MAX];
    job = hash_text(job, getcwd(folder, sizeof folder) ? folder : "");
    LaunchFunction *launch = NULL;
    memcpy(&launch, &symbol, sizeof launch);
    launch(job, &call->launch);
    const Launch *own = &call->launch;
    if (own->is_one_job)
        return cclp_set_ranks(call->context, own->rank, own->count, own->local_rank, own->send,
                              own->receive, NULL);
    own->finish();
    call->launch = (Launch){0};
    return CCLP_OK;
}

void leave_ranks(Invocation *call, int exit_status) {
    const Launch *launch = &call->launch;
    if (!launch->count)
        return;
    if (launch->rank ? exit_status != 0 : cclp_dismiss(call->context) != CCLP_OK)
        launch->abort_all(exit_status ? exit_status : EXIT_NO_RESOURCES);
    launch->finish();
}
