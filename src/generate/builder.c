#include "generate/builder.h"

Status check_size(Builder *builder, double vertices, double edges) {
    if (vertices > MAX_VERTICES || edges > MAX_EDGES)
        return fail(builder->context, CCLP_ERROR_INPUT,
                    "that is %.0f vertices and about %.0f edges; the limits are %d and %d",
                    vertices, edges, MAX_VERTICES, MAX_EDGES);
    builder->n = (int32_t)vertices;
    return CCLP_OK;
}

Status add_edge(Builder *builder, int32_t u, int32_t v) {
    return check_memory(builder->context,
                        VECTOR_PUSH(builder->endpoints, u) && VECTOR_PUSH(builder->endpoints, v));
}
