#include "verify/ratio/bernstein.h"

#include "verify/ratio/pyramid.h"

enum { MAX_DEPTH = 120, MAX_BOXES = 400000, STEPS_BETWEEN_CHECKS = 32 };
/* Pyramids cost more than halving, so they wait until that has plainly failed. */
enum { PYRAMID_DEPTH = 30 };

/* A constraint is a sum of one function of each axis, so its Bernstein coefficient at (i, j, k) is
 * too. Its `heights` are those of the three functions, in a row, on one scale. */
typedef struct {
    Box box;
    mpz_t *heights;                   /* of one constraint after another */
    double corner[AXES], width[AXES]; /* only to choose an axis and to report a fault */
} Node;

typedef struct {
    Context *context;
    int64_t boxes;
    double *where;
    mpz_t height, top, bottom, left, right;
} Prover;

void clear_denominators(Context *context, mpq_t *numbers, size_t count) {
    mpq_t common;
    mpq_init(common);
    mpq_set_ui(common, 1, 1);
    size_t step = 0;
    for (; step < 2 * count &&
           !(step % STEPS_BETWEEN_CHECKS == STEPS_BETWEEN_CHECKS - 1 && should_stop(context));
         step++)
        if (step < count)
            mpz_lcm(mpq_numref(common), mpq_numref(common), mpq_denref(numbers[step]));
        else
            mpq_mul(numbers[step - count], numbers[step - count], common);
    mpq_clear(common);
}

static void add_multiple(mpq_t sum, int factor, mpq_srcptr value) {
    for (int i = 0; i < abs(factor); i++)
        (factor > 0 ? mpq_add : mpq_sub)(sum, sum, value);
}

bool box_is_excluded(const Box *box) {
    mpq_t most;
    mpq_init(most);
    bool excluded = false;
    for (const Constraint *c = box->constraints;
         !excluded && c < box->constraints + box->constraint_count; c++) {
        mpq_set_si(most, c->constant, 1);
        for (int axis = 0; axis < AXES; axis++)
            add_multiple(most, c->slope[axis],
                         c->slope[axis] > 0 ? box->to[axis] : box->from[axis]);
        excluded = mpq_sgn(most) < (int)c->strict;
    }
    mpq_clear(most);
    return excluded;
}

/* Where the heights of a constraint's axis begin. */
static size_t height_index(const Box *box, int constraint, int axis) {
    size_t index = (size_t)constraint * (box->degree[0] + box->degree[1] + box->degree[2] + AXES);
    for (int earlier = 0; earlier < axis; earlier++)
        index += (size_t)box->degree[earlier] + 1;
    return index;
}

static size_t height_count(const Box *box) {
    return height_index(box, box->constraint_count, 0);
}

static bool find_heights(Context *context, Node *node, int number) {
    const Box *box = &node->box;
    const Constraint *constraint = &box->constraints[number];
    const size_t count = height_index(box, 1, 0);
    mpq_t *values = rationals_new(count);
    if (!values)
        return false;
    Polynomial function;
    polynomial_init(&function);
    for (int axis = 0; axis < AXES; axis++) {
        const Polynomial *curve = constraint->curve[axis];
        polynomial_set(&function, axis ? 0 : constraint->constant,
                       curve ? 0 : constraint->slope[axis], 0, 1);
        if (curve)
            polynomial_add(&function, constraint->slope[axis], curve);
        polynomial_to_bernstein(&function, box->from[axis], box->to[axis], box->degree[axis],
                                values + height_index(box, 0, axis));
    }
    polynomial_clear(&function);
    clear_denominators(context, values, count);
    for (size_t i = 0; i < count; i++)
        mpz_set(node->heights[height_index(box, number, 0) + i], mpq_numref(values[i]));
    rationals_free(values, count);
    return true;
}

/* Leaves a constraint's coefficient in prover->height, and returns its sign. */
static int height_at(Prover *prover, const Node *node, int constraint, size_t index) {
    const Box *box = &node->box;
    mpz_set_ui(prover->height, 0);
    for (int axis = 0; axis < AXES; axis++)
        mpz_add(prover->height, prover->height,
                node->heights[height_index(box, constraint, axis) + index_on(box, index, axis)]);
    return mpz_sgn(prover->height);
}

static bool constraint_excludes(Prover *prover, const Node *node, int constraint) {
    size_t highest = 0;
    for (int axis = 0; axis < AXES; axis++) {
        mpz_t *heights = node->heights + height_index(&node->box, constraint, axis);
        int top = 0;
        for (int i = 1; i <= node->box.degree[axis]; i++)
            if (mpz_cmp(heights[i], heights[top]) > 0)
                top = i;
        highest += top * axis_stride(&node->box, axis);
    }
    return height_at(prover, node, constraint, highest) <
           (int)node->box.constraints[constraint].strict;
}

/* Whether some multiple top / bottom >= 0 of the constraint lies below every coefficient. */
static bool multiple_proves(Prover *prover, const Node *node, int constraint) {
    const Box *box = &node->box;
    mpz_set_ui(prover->top, 0);
    mpz_set_ui(prover->bottom, 1);
    for (int wanted = -1; wanted <= 0; wanted++)
        for (size_t i = 0; i < box->count; i++) {
            if ((mpz_sgn(box->coefficients[i]) < 0) != (wanted < 0))
                continue;
            if (height_at(prover, node, constraint, i) >= 0 && wanted < 0)
                return false;
            mpz_mul(prover->left, box->coefficients[i], prover->bottom);
            mpz_mul(prover->right, prover->top, prover->height);
            if (mpz_cmp(prover->left, prover->right) >= 0)
                continue;
            if (wanted == 0)
                return false;
            mpz_neg(prover->top, box->coefficients[i]);
            mpz_neg(prover->bottom, prover->height);
        }
    return true;
}

/* Where a polynomial has a double zero at the box's first corner, halving never makes the
 * coefficient (1, 1, 1) positive. But its basis function is at most sqrt(27) times the geometric
 * mean of those of (2, 2, 0) and (0, 0, 2), if the degrees are 3 or more, so these two can cover
 * it. */
static bool squares_prove(Prover *prover, const Box *box) {
    if (MIN(MIN(box->degree[0], box->degree[1]), box->degree[2]) < 3)
        return false;
    const size_t diagonal = axis_stride(box, 0) + axis_stride(box, 1);
    for (size_t i = 0; i < box->count; i++)
        if (i != diagonal + 1 && mpz_sgn(box->coefficients[i]) < 0)
            return false;
    mpz_mul(prover->left, box->coefficients[diagonal + 1], box->coefficients[diagonal + 1]);
    mpz_mul_ui(prover->left, prover->left, 7);
    mpz_mul(prover->right, box->coefficients[2 * diagonal], box->coefficients[2]);
    return mpz_cmp(prover->left, prover->right) <= 0;
}

/* At a corner, the coefficient is the polynomial's value. */
static bool has_negative_corner(Prover *prover, const Node *node) {
    const Box *box = &node->box;
    for (int corner = 0; corner < 1 << AXES; corner++) {
        size_t index = 0;
        for (int axis = 0; axis < AXES; axis++)
            index += (corner >> axis & 1) * axis_stride(box, axis) * box->degree[axis];
        bool counts = mpz_sgn(box->coefficients[index]) < 0;
        for (int c = 0; counts && c < box->constraint_count; c++)
            counts = height_at(prover, node, c, index) >= 0;
        for (int axis = 0; counts && axis < AXES; axis++)
            prover->where[axis] = node->corner[axis] + (corner >> axis & 1) * node->width[axis];
        if (counts)
            return true;
    }
    return false;
}

/* De Casteljau's algorithm, scaled by 2^degree. `line` becomes the upper half. */
static void halve(mpz_t *line, mpz_t *lower, int degree, size_t stride) {
    for (int level = 0; level <= degree; level++) {
        mpz_mul_2exp(lower[level * stride], line[0], degree - level);
        for (int i = 0; i < degree - level; i++)
            mpz_add(line[i * stride], line[i * stride], line[(i + 1) * stride]);
    }
    for (int i = 1; i <= degree; i++)
        mpz_mul_2exp(line[i * stride], line[i * stride], i);
}

/* `node` becomes the upper half. */
static void split(Node *node, Node *lower, int axis) {
    const Box *box = &node->box;
    const int degree = box->degree[axis];
    const size_t stride = axis_stride(box, axis);
    for (size_t start = 0; start < box->count; start++)
        if (index_on(box, start, axis) == 0)
            halve(box->coefficients + start, lower->box.coefficients + start, degree, stride);
    for (int c = 0; c < box->constraint_count; c++)
        for (int other = 0; other < AXES; other++) {
            const size_t first = height_index(box, c, other);
            if (other == axis)
                halve(node->heights + first, lower->heights + first, degree, 1);
            for (size_t i = first; other != axis && i <= first + box->degree[other]; i++) {
                mpz_mul_2exp(node->heights[i], node->heights[i], degree);
                mpz_set(lower->heights[i], node->heights[i]);
            }
        }
    node->corner[axis] += lower->width[axis] = node->width[axis] /= 2;
}

static bool is_non_negative(const Box *box) {
    for (size_t i = 0; i < box->count; i++)
        if (mpz_sgn(box->coefficients[i]) < 0)
            return false;
    return true;
}

static bool is_plane_through_corner(Prover *prover, const Node *node, int constraint) {
    for (int axis = 0; axis < AXES; axis++) {
        mpz_t *heights = node->heights + height_index(&node->box, constraint, axis);
        for (int i = 2; i <= node->box.degree[axis]; i++) {
            mpz_sub(prover->left, heights[i], heights[i - 1]);
            mpz_sub(prover->right, heights[1], heights[0]);
            if (mpz_cmp(prover->left, prover->right) != 0)
                return false;
        }
    }
    return height_at(prover, node, constraint, 0) == 0;
}

/* A plane through the tip, a r + b r u + c r v >= 0, becomes a + b u + c v >= 0. Any other
 * constraint becomes 1 >= 0, which only asks more of the polynomial. */
static void carry_constraint(Prover *prover, const Node *node, int constraint, int tall,
                             Node *pyramid) {
    const bool is_kept = is_plane_through_corner(prover, node, constraint);
    for (int axis = 0; axis < AXES; axis++) {
        mpz_t *from = node->heights + height_index(&node->box, constraint, axis),
              *to = pyramid->heights + height_index(&pyramid->box, constraint, axis);
        for (int i = 0; i <= pyramid->box.degree[axis]; i++)
            if (is_kept)
                mpz_sub(to[i], from[axis == tall ? node->box.degree[axis] : i], from[0]);
            else
                mpz_set_ui(to[i], 1);
    }
}

static BoxVerdict prove(Prover *prover, Node *node, int depth);

/* For a polynomial that is zero at the first corner, and negative near it outside the constraints.
 */
static BoxVerdict prove_pyramids(Prover *prover, const Node *node) {
    BoxVerdict verdict = BOX_PROVED;
    for (int tall = 0; tall < AXES && verdict == BOX_PROVED; tall++) {
        Node pyramid = {.width = {1, 1, 1}};
        const bool is_open = open_pyramid(&node->box, tall, &pyramid.box);
        pyramid.heights = integers_new(height_count(&pyramid.box));
        verdict = BOX_NO_MEMORY;
        if (is_open && pyramid.heights) {
            for (int c = 0; c < node->box.constraint_count; c++)
                carry_constraint(prover, node, c, tall, &pyramid);
            verdict = prove(prover, &pyramid, PYRAMID_DEPTH + 1);
        }
        integers_free(pyramid.heights, height_count(&pyramid.box));
        box_free(&pyramid.box);
    }
    return verdict;
}

static BoxVerdict prove(Prover *prover, Node *node, int depth) {
    for (const Box *box = &node->box;; depth++) {
        bool proved = is_non_negative(box);
        for (int c = 0; !proved && c < box->constraint_count; c++)
            proved = constraint_excludes(prover, node, c) || multiple_proves(prover, node, c);
        if (proved || squares_prove(prover, box))
            return BOX_PROVED;
        if (has_negative_corner(prover, node))
            return BOX_NEGATIVE;
        if (depth == PYRAMID_DEPTH && mpz_sgn(box->coefficients[0]) == 0) {
            /* A fault in a pyramid may lie beyond a constraint that it left out. */
            const BoxVerdict verdict = prove_pyramids(prover, node);
            if (verdict == BOX_PROVED || verdict == BOX_NO_MEMORY)
                return verdict;
        }
        int widest = 0;
        for (int axis = 0; axis < AXES; axis++) {
            prover->where[axis] = node->corner[axis];
            if (node->width[axis] > node->width[widest])
                widest = axis;
        }
        if (depth > MAX_DEPTH || ++prover->boxes > MAX_BOXES || should_stop(prover->context))
            return BOX_UNDECIDED;
        Node lower = *node;
        BoxVerdict verdict = BOX_NO_MEMORY;
        lower.heights = integers_new(height_count(box));
        if (box_allocate(&lower.box) && lower.heights) {
            split(node, &lower, widest);
            verdict = prove(prover, &lower, depth + 1);
        }
        integers_free(lower.heights, height_count(box));
        box_free(&lower.box);
        if (verdict != BOX_PROVED)
            return verdict;
    }
}

BoxVerdict prove_box(Context *context, const Box *box, double where[AXES]) {
    if (is_non_negative(box))
        return BOX_PROVED;
    Prover prover = {context, 0, where};
    mpz_inits(prover.height, prover.top, prover.bottom, prover.left, prover.right, NULL);
    Node node = {*box, integers_new(height_count(box))};
    bool allocated = node.heights;
    for (int c = 0; allocated && c < box->constraint_count; c++)
        allocated = find_heights(context, &node, c);
    for (int axis = 0; axis < AXES && box->from[axis]; axis++) {
        node.corner[axis] = mpq_get_d(box->from[axis]);
        node.width[axis] = mpq_get_d(box->to[axis]) - node.corner[axis];
    }
    const BoxVerdict verdict = !allocated             ? BOX_NO_MEMORY
                               : should_stop(context) ? BOX_UNDECIDED
                                                      : prove(&prover, &node, 0);
    integers_free(node.heights, height_count(box));
    mpz_clears(prover.height, prover.top, prover.bottom, prover.left, prover.right, NULL);
    return verdict;
}

BoxVerdict prove_polynomial(Context *context, const Polynomial *p, mpq_srcptr from, mpq_srcptr to,
                            double *where) {
    Box box = {{MAX(p->degree, 0)}, .from = {from}, .to = {to}};
    mpq_t *rational = rationals_new((size_t)box.degree[0] + 1);
    double point[AXES] = {0};
    BoxVerdict verdict = BOX_NO_MEMORY;
    if (rational && box_allocate(&box)) {
        polynomial_to_bernstein(p, from, to, box.degree[0], rational);
        clear_denominators(context, rational, box.count);
        for (size_t i = 0; i < box.count; i++)
            mpz_set(box.coefficients[i], mpq_numref(rational[i]));
        verdict = prove_box(context, &box, point);
    }
    *where = point[0];
    rationals_free(rational, (size_t)box.degree[0] + 1);
    box_free(&box);
    return verdict;
}
