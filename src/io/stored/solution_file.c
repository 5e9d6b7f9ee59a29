/* Z files: a header, then a set a line as its weight and its vertices. */
#include "io/stored/solution_file.h"

#include "io/input.h"
#include "io/output.h"
#include "io/table/numbers.h"
#include "io/table/spreadsheet.h"
#include "io/table/vertex_names.h"
#include "model/sets.h"

typedef struct {
    double *mass;
    int64_t *seen_on_line;
    int32_t *members;
} Scratch;

static Status parse_set(Text *text, Span line, const Instance *instance, Scratch *scratch,
                        SetList *z) {
    Span word = line;
    double weight = 0;
    if (!next_word(&line, &word) || !parse_number(&(Decimals){0}, text->line, word, &weight))
        return bad_line(text, "the weight '%.*s' is not a number", SPAN_FORMAT(word));
    weight = forgive_noise(weight);
    if (weight < 0)
        return bad_line(text, "the weight %.*s is negative", SPAN_FORMAT(word));
    int32_t count = 0;
    while (next_cell(&line, ' ', &word)) {
        int32_t vertex = 0;
        TRY(known_vertex(text, instance, word, &vertex));
        if (scratch->seen_on_line[vertex] == text->line)
            return bad_line(text, "vertex '%.*s' is in the set twice", SPAN_FORMAT(word));
        scratch->seen_on_line[vertex] = text->line;
        if ((scratch->mass[vertex] += weight) > 1 + MASS_TOLERANCE)
            return bad_line(text, "vertex '%.*s' has mass %g, above 1", SPAN_FORMAT(word),
                            scratch->mass[vertex]);
        scratch->members[count++] = vertex;
    }
    if (count == 0)
        return bad_line(text, "a weight with no vertices");
    return check_memory(text->context, sets_add(z, scratch->members, count, weight));
}

/* Three comments are optional. "# sets N" lets a reader see that a file was cut between two lines.
 * "# state S" and "# seconds T" say how far `lp` got, and in what time. */
static void parse_comment(Span line, int64_t *promised, cclp_solution *solution) {
    Span mark, word;
    if (!next_word(&line, &mark) || !next_word(&line, &word))
        return;
    line = span_trim(line);
    if (span_is(word, "sets"))
        (void)parse_integer(line, promised);
    if (span_is(word, "seconds"))
        (void)parse_real(line, &solution->seconds);
    for (SolutionState state = 0; span_is(word, "state") && state < SOLUTION_STATES; state++)
        if (span_is(line, SOLUTION_STATE_NAMES[state]))
            solution->state = state;
}

static Status parse_solution(Text *text, const Instance *instance, Scratch *scratch,
                             cclp_solution *solution) {
    SetList *z = &solution->z;
    TRY(expect_header(text, "cclp-solution"));
    int64_t promised = -1;
    for (Span line; next_line(text, &line);) {
        if (line.text[0] == '#') {
            parse_comment(line, &promised, solution);
            continue;
        }
        finish_record(text, ' ', &line);
        TRY(parse_set(text, line, instance, scratch, z));
    }
    if (promised >= 0 && (size_t)promised != z->sets.size)
        return bad_line(text, "the file ends after %zu sets, but its '# sets' line says %zu",
                        z->sets.size, (size_t)promised);
    make_feasible(z, instance->graph.n, scratch->mass);
    return CCLP_OK;
}

Status read_solution_file(Context *context, const Instance *graph, const char *path,
                          cclp_solution **solution) {
    const int32_t n = graph->graph.n;
    Arena arena = {0};
    Scratch scratch = {ARENA_NEW(&arena, double, n), ARENA_NEW(&arena, int64_t, n),
                       ARENA_NEW(&arena, int32_t, n)};
    cclp_solution *made = calloc(1, sizeof *made);
    InputFile file = {0};
    Status status =
        made && !arena.failed ? input_open(context, path, &file) : out_of_memory(context);
    if (status == CCLP_OK) {
        made->vertices = n;
        undo_spreadsheet(&file, "cclp-solution");
        status = parse_solution(&file.text, graph, &scratch, made);
    }
    input_close(&file);
    arena_free(&arena);
    if (status != CCLP_OK)
        solution_free(made);
    *solution = status == CCLP_OK ? made : NULL;
    return status;
}

Status write_solution_file(Context *context, const Instance *graph, const cclp_solution *solution,
                           const char *path) {
    TRY(check_solution_fits(context, &graph->graph, solution));
    OutputFile file;
    TRY(output_open(context, path, &file));
    output_print(&file, "# cclp-solution 1\n# sets %zu\n", solution->z.sets.size);
    if (solution->state != SOLUTION_UNKNOWN)
        output_print(&file, "# state %s\n", SOLUTION_STATE_NAMES[solution->state]);
    if (solution->seconds > 0) {
        char seconds[REAL_TEXT_SIZE];
        output_print(&file, "# seconds %s\n", format_real(solution->seconds, seconds));
    }
    FOR_SETS (set, &solution->z) {
        char weight[REAL_TEXT_SIZE];
        output_print(&file, "%s ", format_real(set->weight, weight));
        for (int32_t i = 0; i < set->count; i++)
            output_vertex(&file, graph, set_members(&solution->z, set)[i],
                          i + 1 < set->count ? ' ' : '\n');
    }
    return output_close(&file);
}
