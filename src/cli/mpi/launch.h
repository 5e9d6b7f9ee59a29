/* What the MPI module gives the tool. */
#pragma once

#include "cclp/cclp.h"

#include <stdbool.h>

typedef struct {
    int rank, count, local_rank;
    bool is_one_job; /* every rank has the same command line */
    cclp_send_callback *send;
    cclp_receive_callback *receive;
    void (*finish)(void);
    void (*abort_all)(int exit_status);
} Launch;

/* Starts MPI. `job` is a hash of the command line. */
typedef void LaunchFunction(uint64_t job, Launch *launch);
CCLP_API LaunchFunction cclp_mpi_launch;
