/* The standard SDP relaxation. */
#pragma once

#include "paper/baseline.h"

Status solve_standard_sdp(Context *context, const Graph *graph, Relaxation *relaxation);
