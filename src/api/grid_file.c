#include "api/grid_file.h"

#include "io/input.h"

Status grid_load(Context *context, const char *path, Grid *grid) {
    *grid = (Grid){0};
    if (!path || strcmp(path, "paper") == 0)
        return paper_grid(context, grid);
    InputFile file;
    Status status = input_open(context, path, &file);
    if (status == CCLP_OK)
        status = grid_parse(&file.text, grid);
    input_close(&file);
    return status;
}
