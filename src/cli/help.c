/* --help, from the tables of the commands and of the library's options. */
#include "cli/help.h"

#include <string.h>

static void visit_list(const Command *command, const char *list, OptionVisitor *visit,
                       void *state) {
    for (char name[NAME_SIZE]; next_name(&list, name);) {
        OptionHelp option = {name};
        if (!cclp_describe_option(name, &option.placeholder, &option.default_value, &option.help))
            continue;
        if (strcmp(name, "time-limit") == 0)
            option.default_value =
                command->time_limit ? command->time_limit : TEXT_OF(USUAL_TIME_LIMIT);
        if (!option.placeholder || !*option.default_value)
            option.default_value = NULL;
        visit(&option, state);
    }
}

void visit_options(const Command *command, OptionGroup groups, OptionVisitor *visit, void *state) {
    for (const Flag *flag = command->flags;
         groups & OWN_OPTIONS && flag < command->flags + MAX_FLAGS && flag->name; flag++) {
        if (flag->placeholder)
            visit(&(OptionHelp){flag->name, *flag->placeholder ? flag->placeholder : NULL,
                                flag->help},
                  state);
        else
            visit_list(command, flag->name, visit, state);
    }
    if (groups & OWN_OPTIONS)
        visit_list(command, command->options, visit, state);
    if (groups & READING_OPTIONS && command->reads_graphs)
        visit_list(command, GRAPH_OPTIONS, visit, state);
    if (groups & SHARED_OPTIONS) {
        visit_list(command, COMMON_OPTIONS, visit, state);
        visit(&(OptionHelp){"json", NULL, "print the result as one JSON object"}, state);
        visit(&(OptionHelp){"quiet", NULL, "no progress and no notes"}, state);
        visit(&(OptionHelp){"help", NULL, "list the command's options"}, state);
    }
}

static void print_option(const OptionHelp *option, void *state) {
    enum { LEFT_WIDTH = 30 };
    (void)state;
    const int length = printf("  %s--%s %s", strcmp(option->name, "output") == 0 ? "-o, " : "",
                              option->name, option->placeholder ? option->placeholder : "");
    printf("%s%*s%s", length < LEFT_WIDTH ? "" : "\n",
           length < LEFT_WIDTH ? LEFT_WIDTH - length : LEFT_WIDTH, "", option->help);
    if (option->default_value)
        printf(" [%s]", option->default_value);
    printf("\n");
}

void print_command_help(const Command *command) {
    printf("usage: cclp %s %s%s[options]\n\n%s.\n\nexample: cclp %s %s\n\n", command->name,
           command->operands, *command->operands ? " " : "", command->summary, command->name,
           command->example);
    visit_options(command, OWN_OPTIONS, print_option, NULL);
    printf("\nfor every command:\n");
    visit_options(command, SHARED_OPTIONS, print_option, NULL);
    if (command->reads_graphs)
        printf("\n'cclp help graphs' lists the options for reading a graph.\n");
}

void print_reading_help(void) {
    printf("Options for reading a graph. Most files need none.\n\n");
    visit_options(&SOLVE_COMMAND, READING_OPTIONS, print_option, NULL);
}

void print_overview(FILE *stream) {
    (void)fputs("usage: cclp COMMAND [options]\n\nCorrelation clustering by the cluster LP, with "
                "proved bounds.\n\n",
                stream);
    for (const Command *const *command = COMMANDS; *command; command++)
        (void)fprintf(stream, "  %-11s %s\n", (*command)->name, (*command)->summary);
    (void)fputs("\nexample: cclp generate planted --n 40 --p 0.8 | cclp solve -o clusters.tsv\n"
                "\n'cclp COMMAND --help' lists a command's options, and 'cclp help graphs'\n"
                "those for reading a graph.\n",
                stream);
}
