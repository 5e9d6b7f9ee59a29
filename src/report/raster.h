/* Images inside a drawing. */
#pragma once

#include "report/svg.h"

/* Fills the frame with a square image, whose first row is at the top. */
void svg_raster(OutputFile *file, const Frame *frame, int side, PixelColour *colour,
                const void *data);
