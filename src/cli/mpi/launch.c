/* The only code that calls MPI. Its default handler ends every rank on an error. */
#include "cli/mpi/launch.h"

#include <mpi.h>
#include <time.h>

enum { LARGEST_MESSAGE = 1 << 30 };
static const double SPIN_SECONDS = 0.002;

/* MPI would spin for as long as rank 0 works on the LP, and take cores from its threads. */
static void await_message(int rank) {
    const double started = MPI_Wtime();
    for (int arrived = 0;
         MPI_Iprobe(rank, 0, MPI_COMM_WORLD, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS &&
         !arrived;)
        if (MPI_Wtime() > started + SPIN_SECONDS)
            (void)nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
}

static int piece_size(int64_t left) {
    return left < LARGEST_MESSAGE ? (int)left : LARGEST_MESSAGE;
}

static int send_message(void *user, int rank, const void *data, int64_t bytes) {
    (void)user;
    int code = MPI_SUCCESS;
    for (int64_t at = 0; code == MPI_SUCCESS && at < bytes; at += LARGEST_MESSAGE)
        code = MPI_Send((const char *)data + at, piece_size(bytes - at), MPI_BYTE, rank, 0,
                        MPI_COMM_WORLD);
    return code;
}

static int receive_message(void *user, int rank, void *data, int64_t bytes) {
    (void)user;
    await_message(rank);
    int code = MPI_SUCCESS;
    for (int64_t at = 0; code == MPI_SUCCESS && at < bytes; at += LARGEST_MESSAGE)
        code = MPI_Recv((char *)data + at, piece_size(bytes - at), MPI_BYTE, rank, 0,
                        MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return code;
}

static void finish(void) {
    MPI_Finalize();
}

static void abort_all(int exit_status) {
    MPI_Abort(MPI_COMM_WORLD, exit_status);
}

void cclp_mpi_launch(uint64_t job, Launch *launch) {
    *launch = (Launch){
        .send = send_message, .receive = receive_message, .finish = finish, .abort_all = abort_all};
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &launch->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &launch->count);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &launch->local_rank);
    MPI_Comm_free(&machine);
    uint64_t bits[2] = {job, ~job};
    MPI_Allreduce(MPI_IN_PLACE, bits, 2, MPI_UINT64_T, MPI_BAND, MPI_COMM_WORLD);
    launch->is_one_job = bits[0] == ~bits[1];
}
