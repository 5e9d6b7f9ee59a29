/* Fractional solutions in files. */
#pragma once

#include "model/instance.h"
#include "model/sets.h"

Status read_solution_file(Context *context, const Instance *graph, const char *path,
                          cclp_solution **solution);
Status write_solution_file(Context *context, const Instance *graph, const cclp_solution *solution,
                           const char *path);
