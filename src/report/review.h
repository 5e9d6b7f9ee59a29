/* The doubtful places of a clustering: vertices as CSV, and clusters in a report. */
#pragma once

#include "io/file.h"
#include "model/instance.h"

/* Labels are numbered from 0, and `ids` has the name of each. */
typedef struct {
    const Instance *instance;
    const int32_t *labels;
    const char *const *ids; /* NULL if those numbers are the names */
} NamedClusters;

Status write_review(Context *context, const NamedClusters *clusters, const char *path);
void show_doubtful_clusters(OutputFile *page, const NamedClusters *clusters);
