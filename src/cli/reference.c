/* The man page and the bash completion. The build writes them from the tables of --help. */
#include "cli/reference.h"

#include "cli/help.h"

#include <ctype.h>
#include <string.h>

static void print_roff(const char *before, const char *text, const char *after) {
    printf("%s", before);
    for (; *text; text++)
        printf(*text == '-' ? "\\%c" : "%c", *text);
    printf("%s", after);
}

static void print_man_option(const OptionHelp *option, void *state) {
    (void)state;
    print_roff(strcmp(option->name, "output") == 0 ? ".TP\n\\fB\\-o, \\-\\-" : ".TP\n\\fB\\-\\-",
               option->name, "\\fR");
    print_roff(" \\fI", option->placeholder ? option->placeholder : "", "\\fR\n");
    print_roff("\\&", option->help, "\n");
    if (option->default_value)
        print_roff("[", option->default_value, "]\n");
}

static void print_man_page(void) {
    printf(
        ".TH CCLP 1 \"\" \"cclp %s\"\n.nh\n.ad l\n.SH NAME\ncclp \\- correlation clustering with "
        "proved bounds\n"
        ".SH SYNOPSIS\n.B cclp\n.I COMMAND\n[options]\n.SH DESCRIPTION\n"
        "Clusters a graph so that few pairs disagree with their signs, and proves a lower bound on "
        "the\n"
        "best possible cost. GRAPH is a path, or \\- or nothing for standard input; its format is\n"
        "detected. Notes and progress go to standard error.\n.SH COMMANDS\n",
        cclp_version());
    for (const Command *const *command = COMMANDS; *command; command++) {
        print_roff(".SS ", (*command)->name, " ");
        print_roff("", (*command)->operands, "\n");
        print_roff("", (*command)->summary, ".\n");
        print_roff(".IP\ncclp ", (*command)->name, " ");
        print_roff("", (*command)->example, "\n");
        visit_options(*command, OWN_OPTIONS, print_man_option, NULL);
    }
    printf(".SH READING A GRAPH\n");
    visit_options(&SOLVE_COMMAND, READING_OPTIONS, print_man_option, NULL);
    printf(".SH COMMON OPTIONS\nThe default time limit is that of solve; see each command's "
           "\\-\\-help.\n");
    visit_options(&SOLVE_COMMAND, SHARED_OPTIONS, print_man_option, NULL);
    printf(".SH EXIT STATUS\n0 when done, also at a time limit; 1 if a check failed; 2 for bad "
           "usage or input;\n"
           "3 if memory, disk, a device or a solver failed.\n.SH ENVIRONMENT\n.TP\n.B CCLP_MPI\n"
           "1 joins the other ranks also from within a script; 0 never does.\n"
           ".SH SEE ALSO\nThe manual and the examples, in share/doc/cclp.\n");
}

static void print_completion_word(const OptionHelp *option, void *state) {
    (void)state;
    printf(" --%s", option->name);
}

static void print_completion_choices(const OptionHelp *option, void *command) {
    const char *placeholder = option->placeholder;
    if (!placeholder || !islower(*placeholder) || !strchr(placeholder, '|') ||
        strstr(placeholder, "FILE"))
        return;
    printf("    %s--%s) words='", ((const Command *)command)->name, option->name);
    for (; *placeholder; placeholder++)
        putchar(*placeholder == '|' ? ' ' : *placeholder);
    printf("' ;;\n");
}

static void print_completion(void) {
    printf("_cclp() {\n  local word=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} words=\n  "
           "if ((COMP_CWORD == 1)); then\n    words='--help --version");
    for (const Command *const *command = COMMANDS; *command; command++)
        printf(" %s", (*command)->name);
    printf("'\n  elif [[ $word == -* ]]; then\n    case $command in\n");
    for (const Command *const *command = COMMANDS; *command; command++) {
        printf("    %s) words='", (*command)->name);
        visit_options(*command, ALL_OPTIONS, print_completion_word, NULL);
        printf("' ;;\n");
    }
    printf("    esac\n  else\n    case $command${COMP_WORDS[COMP_CWORD - 1]} in\n");
    for (const Command *const *command = COMMANDS; *command; command++) {
        Command own = **command;
        visit_options(&own, ALL_OPTIONS, print_completion_choices, &own);
    }
    printf("    *--rule) words='cluster ");
    const char *rules = PIVOT_RULES;
    for (const char *c = rules; c < strstr(rules, " or "); c++)
        printf("%.*s", *c != ',', c);
    printf("' ;;\n    esac\n  fi\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- "
           "\"$word\")\n}\ncomplete -o default -F _cclp cclp\n");
}

bool print_reference(const char *kind) {
    const bool is_man = strcmp(kind, "man") == 0, is_bash = strcmp(kind, "bash") == 0;
    if (is_man)
        print_man_page();
    if (is_bash)
        print_completion();
    return is_man || is_bash;
}
