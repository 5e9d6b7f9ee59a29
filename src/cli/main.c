#include "cli/tool.h"

int main(int argc, char **argv) {
    cclp_context *context = cclp_context_new();
    const int status = cclp_run_tool(context, argc, argv);
    cclp_context_free(context);
    return status;
}
