/* A box is the union of three pyramids with their tips at its first corner: in each, one of its own
 * coordinates, r, is the greatest. Writing the other two as r u and r v turns a pyramid into a box,
 * and a zero at the tip into a factor r, which can be divided out. */
#pragma once

#include "verify/ratio/box.h"

/* Allocates `pyramid`, which is non-negative just where the polynomial is. Its axis `tall` is r,
 * and the others are u and v. False when out of memory. */
bool open_pyramid(const Box *box, int tall, Box *pyramid);
