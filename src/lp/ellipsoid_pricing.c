#include "lp/ellipsoid_pricing.h"

#include "base/simd.h"
#include "lp/ellipsoid.h"

#include <math.h>
#include <string.h>

/* Each choice for the first few vertices is a task, which ends at its first few violated sets. */
enum { FIXED = 6, TASKS = 1 << FIXED, SETS_PER_TASK = 3, BLOCK = 8, CHECK_INTERVAL = 1 << 22 };

__extension__ typedef __int128 Wide;

/* Vertices are numbered in the ellipsoid's order here. Weights and duals are in the duals' units.
 */
typedef struct {
    int32_t column[MAX_ELLIPSOID + 1][MAX_ELLIPSOID];
    int64_t weight[MAX_ELLIPSOID][MAX_ELLIPSOID], dual[MAX_ELLIPSOID];
    int64_t radius; /* squared */
    int32_t n;
    const int32_t *vertex;
} Problem;

typedef struct {
    Context *context;
    const Problem *problem;
    int32_t members[MAX_ELLIPSOID];
    int64_t work, max_work, next_check;
    SetList found;
    bool is_over, failed;
} Task;

/* The most that the violation and the squares can add up to: each term of that sum counts if it is
 * positive. Apart from the constant, only rounding makes one so. */
static int64_t find_radius(const Problem *problem, int shift) {
    const int32_t n = problem->n;
    Wide total = 0;
    for (int32_t u = 0; u <= n; u++)
        for (int32_t v = u; v < MAX(n, u + 1); v++) {
            int64_t product = 0;
            for (int32_t k = 0; k < n; k++)
                product += (int64_t)problem->column[u][k] *
                           (u < v   ? 2 * problem->column[v][k]
                            : u < n ? problem->column[u][k] + 2 * problem->column[n][k]
                                    : problem->column[n][k]);
            const int64_t own = u < v ? problem->weight[u][v] : u < n ? -problem->dual[u] : 0;
            total += MAX(own * ((Wide)1 << ELLIPSOID_BITS) + product * ((Wide)1 << shift), 0);
        }
    return (int64_t)MIN((total >> shift) + 1, INT64_MAX);
}

static void load(Problem *problem, const Pricing *pricing, const Ellipsoid *ellipsoid) {
    const int32_t n = problem->n = pricing->graph->n,
                  *vertex = problem->vertex = ellipsoid->data + 1, *next = vertex + n;
    for (int32_t u = 0; u <= n; next += ++u)
        memcpy(problem->column[u], next, (size_t)MIN(u + 1, n) * sizeof *next);
    for (int32_t u = 0; u < n; u++) {
        problem->dual[u] = (int64_t)ldexp(pricing->dual[vertex[u]], DUAL_BITS);
        for (int32_t v = 0; v < n; v++)
            problem->weight[u][v] =
                MAX(pair_weight(pricing->graph, vertex[u], vertex[v]), -INT32_MAX) *
                (1 << DUAL_BITS);
    }
    problem->radius = find_radius(problem, ellipsoid->data[0]);
}

static void judge_set(Task *task, int32_t count) {
    const Problem *problem = task->problem;
    Wide violation = 0;
    int32_t vertices[MAX_ELLIPSOID];
    for (int32_t i = 0; i < count; i++) {
        vertices[i] = problem->vertex[task->members[i]];
        violation -= problem->dual[task->members[i]];
        for (int32_t j = 0; j < i; j++)
            violation += problem->weight[task->members[i]][task->members[j]];
    }
    task->work += (int64_t)count * count;
    if (violation <= 0)
        return;
    task->failed |= !sets_add(&task->found, vertices, count, ldexp((double)violation, -DUAL_BITS));
    task->is_over |= task->failed || task->found.sets.size == SETS_PER_TASK;
}

/* The vertices from `open` on are decided, and `rows` holds what they add to each row. */
SIMD_CLONES static void explore(Task *task, const int32_t *rows, int32_t open, int32_t count,
                                int64_t room) {
    task->work += 30 + open / 2;
    if (task->work > task->next_check) {
        task->is_over |= task->work > task->max_work || should_stop(task->context);
        task->next_check = MIN(task->work + CHECK_INTERVAL, task->max_work);
    }
    while (open-- && !task->is_over) {
        const int32_t *column = task->problem->column[open];
        const int64_t without = rows[open], with = without + column[open];
        if (with * with < room) {
            int32_t next[MAX_ELLIPSOID];
            /* The caller filled whole blocks too, and no fewer. */
            for (int32_t first = 0; first < open; first += BLOCK)
                for (int32_t k = first; k < first + BLOCK; k++)
                    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult)
                    next[k] = rows[k] + column[k];
            task->members[count] = open;
            explore(task, next, open, count + 1, room - with * with);
        }
        if ((room -= without * without) <= 0)
            return;
    }
    if (!task->is_over)
        judge_set(task, count);
}

static void run_task(Task *task, int choice) {
    const Problem *problem = task->problem;
    int32_t rows[MAX_ELLIPSOID], open = problem->n, count = 0;
    int64_t room = problem->radius;
    memcpy(rows, problem->column[problem->n], sizeof rows);
    for (int bit = 0; bit < FIXED && room > 0; bit++) {
        task->members[count] = --open;
        count += choice >> bit & 1;
        for (int32_t k = 0; choice >> bit & 1 && k <= open; k++)
            rows[k] += problem->column[open][k];
        room -= (int64_t)rows[open] * rows[open];
    }
    task->is_over = problem->radius > INT64_MAX / 4; /* beyond what a certificate may hold */
    if (room > 0)
        explore(task, rows, open, count, room);
}

bool price_by_ellipsoid(Context *context, Pricing *pricing, Ellipsoid *ellipsoid) {
    IN_PHASE(context, PHASE_PRICING);
    Problem *problem = calloc(1, sizeof *problem);
    Task *tasks = calloc(TASKS, sizeof *tasks);
    bool allocated =
        problem && tasks && fit_ellipsoid(pricing->graph, pricing->dual, ellipsoid, &pricing->work);
    sets_clear(pricing->found);
    if (allocated) {
        load(problem, pricing, ellipsoid);
#pragma omp parallel for num_threads(thread_count(context)) schedule(dynamic)
        for (int i = 0; i < TASKS; i++) {
            tasks[i] =
                (Task){.context = context, .problem = problem, .max_work = pricing->exact_work};
            run_task(&tasks[i], i);
        }
        for (Task *task = tasks; task < tasks + TASKS; task++) {
            allocated =
                allocated && !task->failed && sets_append(pricing->found, &task->found, NULL);
            pricing->unfinished += task->is_over && !task->found.sets.size;
            pricing->work += task->work / 2;
            sets_free(&task->found);
        }
    }
    free(problem);
    free(tasks);
    return allocated;
}
