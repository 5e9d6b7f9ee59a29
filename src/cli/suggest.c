/* Finds the command or option that a mistyped one is nearest to. */
#include "cli/suggest.h"

#include "cli/command.h"
#include "cli/help.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const char *typed, *dashes;
    int distance;
    char *hint;
} Nearest;

static int lesser(int a, int b) {
    return a < b ? a : b;
}

/* Counts insertions, deletions, replacements and swaps of neighbours. */
static int edit_distance(const char *a, const char *b) {
    const int rows = (int)strnlen(a, NAME_SIZE - 1), columns = (int)strnlen(b, NAME_SIZE - 1);
    int edits[NAME_SIZE][NAME_SIZE] = {0};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            edits[i][j] =
                !i || !j
                    ? i + j
                    : lesser(lesser(edits[i - 1][j], edits[i][j - 1]) + 1,
                             edits[i - 1][j - 1] + (tolower((unsigned char)a[i - 1]) != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                edits[i][j] = lesser(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    return edits[rows][columns];
}

static void consider(Nearest *nearest, const char *name) {
    const int length = (int)strlen(nearest->typed);
    /* The start of a name, or a name with an ending, counts as three slips. */
    const int shared = lesser(length, (int)strlen(name));
    const bool is_start =
        shared > 2 && strncmp(name, nearest->typed, (size_t)lesser(shared, 4)) == 0;
    const int distance = lesser(edit_distance(nearest->typed, name), is_start ? 3 : NAME_SIZE);
    if (distance < nearest->distance && (is_start || distance <= (length + 1) / 3)) {
        nearest->distance = distance;
        (void)snprintf(nearest->hint, HINT_SIZE, " (did you mean %s%s?)", nearest->dashes, name);
    }
}

static void consider_option(const OptionHelp *option, void *nearest) {
    consider(nearest, option->name);
}

const char *suggest_command(const char *typed, char hint[HINT_SIZE]) {
    Nearest nearest = {typed, "", NAME_SIZE, hint};
    *hint = '\0';
    for (const Command *const *command = COMMANDS; *command; command++)
        consider(&nearest, (*command)->name);
    return hint;
}

const char *suggest_option(const Command *command, const char *typed, char hint[HINT_SIZE]) {
    *hint = '\0';
    visit_options(command, ALL_OPTIONS, consider_option, &(Nearest){typed, "--", NAME_SIZE, hint});
    return hint;
}
