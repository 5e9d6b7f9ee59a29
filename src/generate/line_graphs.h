/* The families of line graphs. */
#pragma once

#include "generate/builder.h"

Status build_line_graph(Builder *builder, const Options *options);
Status build_yes_instance(Builder *builder, const Options *options);
Status build_no_instance(Builder *builder, const Options *options);
