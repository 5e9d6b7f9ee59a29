/* What batch nodes and containers ask of the library: quotas, limits on threads, and forks. */
#include "base/module.h"
#include "base/threads.h"
#include "support.h"

#include <fcntl.h>
#include <ftw.h>
#include <gnu/lib-names.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/wait.h>

/* Makes the folders on the way to `name`, and returns its whole path. */
static const char *prepare(const char *folder, const char *name) {
    static char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0700);
        *slash = '/';
    }
    return path;
}

static const char *write_file(const char *folder, const char *name, const char *text) {
    const char *path = prepare(folder, name);
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

TEST(the_least_quota_above_a_cgroup_counts) {
    char root[] = "/tmp/cclp-XXXXXX";
    assert_non_null(mkdtemp(root));
    (void)write_file(root, "jobs/7/step/cpu.max", "max 100000\n");
    (void)write_file(root, "jobs/7/cpu.max", "250000 100000\n");
    (void)write_file(root, "jobs/cpu.max", "800000 100000\n");
    assert_int_equal(cpu_quota(write_file(root, "own", "0::/jobs/7/step\n"), root), 3);
    assert_int_equal(cpu_quota(write_file(root, "own", "0::/\n"), root), 0);
    /* Version 1, in a container that sees its own cgroup as the root. */
    (void)write_file(root, "cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    (void)write_file(root, "cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
    assert_int_equal(
        cpu_quota(write_file(root, "own", "5:memory:/a\n4:cpu,cpuacct:/docker/a\n"), root), 1);
    (void)write_file(root, "cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    assert_int_equal(cpu_quota(prepare(root, "own"), root), 0);
    assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

TEST(libraries_are_found_where_pip_puts_them) {
    char root[] = "/tmp/cclp-XXXXXX";
    Dl_info any_library = {.dli_fname = ""};
    assert_true(mkdtemp(root) && dladdr(dlsym(dlopen(LIBM_SO, RTLD_LAZY), "cos"), &any_library));
    const int from = open(any_library.dli_fname, O_RDONLY),
              to = creat(prepare(root, "nvidia/cu13/lib/libcublas.so.0"), 0700);
    assert_true(sendfile(to, from, NULL, 1 << 30) > 0 && close(from) == 0 && close(to) == 0);
    const char *module = write_file(root, "cclp/native/libcclp_cuda.so", "");
    assert_non_null(open_from_pip(module, "libcublas.so.0"));
    assert_null(open_from_pip(module, "libcusolver.so.0"));
    assert_int_equal(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

static bool rounds_on_two_threads(void) {
    Context *context = new_context();
    cclp_graph *graph = NULL;
    cclp_solution *z = NULL;
    cclp_rule *rule = NULL;
    Result *result = NULL;
    set_number(context, "threads", 2);
    set_number(context, "n", 8);
    const bool is_done =
        cclp_generate(context, "line-graph", &graph, &z) == CCLP_OK &&
        cclp_rule_load(context, "cluster", &rule) == CCLP_OK &&
        cclp_round(context, graph, z, &(const cclp_rule *){rule}, 1, &result) == CCLP_OK;
    cclp_result_free(result);
    cclp_rule_free(rule);
    cclp_solution_free(z);
    cclp_graph_free(graph);
    cclp_context_free(context);
    return is_done;
}

TEST(a_child_can_work_after_its_parent_has) {
    assert_true(rounds_on_two_threads());
    const pid_t child = fork();
    if (child == 0) {
        alarm(60); /* so that a hang fails */
        _exit(!rounds_on_two_threads());
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    assert_true(rounds_on_two_threads());
}
