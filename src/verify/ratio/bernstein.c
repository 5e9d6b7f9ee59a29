#include "verify/ratio/bernstein.h"

enum { MAX_DEPTH = 120, MAX_BOXES = 400000, STEPS_BETWEEN_CHECKS = 32 };

/* A constraint's Bernstein coefficient at index (i, j, k) is value[AXES] + value . (i, j, k). */
typedef struct {
    mpz_t value[AXES + 1];
} Plane;

typedef struct {
    Box box;
    Plane planes[MAX_CONSTRAINTS];
    double corner[AXES], width[AXES]; /* only to choose an axis and to report a fault */
} Node;

typedef struct {
    Context *context;
    int64_t boxes;
    double *where;
    mpz_t height, top, bottom, left, right;
} Prover;

bool box_allocate(Box *box) {
    box->count = (size_t)(box->degree[0] + 1) * (box->degree[1] + 1) * (box->degree[2] + 1);
    box->coefficients = calloc(box->count, sizeof(mpz_t));
    for (size_t i = 0; box->coefficients && i < box->count; i++)
        mpz_init(box->coefficients[i]);
    return box->coefficients;
}

void box_free(Box *box) {
    for (size_t i = 0; box->coefficients && i < box->count; i++)
        mpz_clear(box->coefficients[i]);
    free(box->coefficients);
    box->coefficients = NULL;
}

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

static void make_plane(Context *context, const Box *box, const Constraint *constraint,
                       Plane *plane) {
    mpq_t value[AXES + 1], degree;
    mpq_inits(value[0], value[1], value[2], value[AXES], degree, NULL);
    mpq_set_si(value[AXES], constraint->constant, 1);
    for (int axis = 0; axis < AXES; axis++) {
        add_multiple(value[AXES], constraint->slope[axis], box->from[axis]);
        add_multiple(value[axis], constraint->slope[axis], box->to[axis]);
        add_multiple(value[axis], -constraint->slope[axis], box->from[axis]);
        mpq_set_si(degree, box->degree[axis], 1);
        mpq_div(value[axis], value[axis], degree);
    }
    clear_denominators(context, value, AXES + 1);
    for (int i = 0; i <= AXES; i++)
        mpz_init_set(plane->value[i], mpq_numref(value[i]));
    mpq_clears(value[0], value[1], value[2], value[AXES], degree, NULL);
}

static void clear_planes(Node *node) {
    for (int c = 0; c < node->box.constraint_count; c++)
        for (int i = 0; i <= AXES; i++)
            mpz_clear(node->planes[c].value[i]);
}

static int plane_at(Prover *prover, const Box *box, const Plane *plane, size_t index) {
    mpz_set(prover->height, plane->value[AXES]);
    for (int axis = 0; axis < AXES; axis++)
        mpz_addmul_ui(prover->height, plane->value[axis],
                      index / axis_stride(box, axis) % (box->degree[axis] + 1));
    return mpz_sgn(prover->height);
}

/* Whether some multiple top / bottom >= 0 of the plane lies below every coefficient. */
static bool plane_proves(Prover *prover, const Box *box, const Plane *plane) {
    mpz_set_ui(prover->top, 0);
    mpz_set_ui(prover->bottom, 1);
    for (int wanted = -1; wanted <= 0; wanted++)
        for (size_t i = 0; i < box->count; i++) {
            if ((mpz_sgn(box->coefficients[i]) < 0) != (wanted < 0))
                continue;
            if (plane_at(prover, box, plane, i) >= 0 && wanted < 0)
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
            counts = plane_at(prover, box, &node->planes[c], index) >= 0;
        for (int axis = 0; counts && axis < AXES; axis++)
            prover->where[axis] = node->corner[axis] + (corner >> axis & 1) * node->width[axis];
        if (counts)
            return true;
    }
    return false;
}

/* De Casteljau's algorithm, scaled by 2^degree. `node` becomes the upper half. */
static void split(Node *node, Node *lower, int axis) {
    const int degree = node->box.degree[axis];
    const size_t stride = axis_stride(&node->box, axis);
    for (size_t start = 0; start < node->box.count; start++) {
        if (start / stride % (degree + 1) != 0)
            continue;
        mpz_t *line = node->box.coefficients + start;
        for (int level = 0; level <= degree; level++) {
            mpz_mul_2exp(lower->box.coefficients[start + level * stride], line[0], degree - level);
            for (int i = 0; i < degree - level; i++)
                mpz_add(line[i * stride], line[i * stride], line[(i + 1) * stride]);
        }
        for (int i = 1; i <= degree; i++)
            mpz_mul_2exp(line[i * stride], line[i * stride], i);
    }
    for (int c = 0; c < node->box.constraint_count; c++) {
        mpz_t *value = node->planes[c].value;
        for (int i = 0; i <= AXES; i++) {
            mpz_mul_2exp(value[i], value[i], i != axis);
            mpz_init_set(lower->planes[c].value[i], value[i]);
        }
        mpz_addmul_ui(value[AXES], value[axis], degree);
    }
    node->corner[axis] += lower->width[axis] = node->width[axis] /= 2;
}

static BoxVerdict prove(Prover *prover, Node *node, int depth) {
    for (const Box *box = &node->box;; depth++) {
        bool proved = true;
        for (size_t i = 0; proved && i < box->count; i++)
            proved = mpz_sgn(box->coefficients[i]) >= 0;
        for (int c = 0; !proved && c < box->constraint_count; c++) {
            const Plane *plane = &node->planes[c];
            size_t highest = 0;
            for (int axis = 0; axis < AXES; axis++)
                highest += mpz_sgn(plane->value[axis]) > 0
                               ? axis_stride(box, axis) * box->degree[axis]
                               : 0;
            proved = plane_at(prover, box, plane, highest) < (int)box->constraints[c].strict ||
                     plane_proves(prover, box, plane);
        }
        if (proved || squares_prove(prover, box))
            return BOX_PROVED;
        if (has_negative_corner(prover, node))
            return BOX_NEGATIVE;
        int widest = 0;
        for (int axis = 0; axis < AXES; axis++) {
            prover->where[axis] = node->corner[axis];
            widest = node->width[axis] > node->width[widest] ? axis : widest;
        }
        if (depth > MAX_DEPTH || ++prover->boxes > MAX_BOXES || should_stop(prover->context))
            return BOX_UNDECIDED;
        Node lower = *node;
        if (!box_allocate(&lower.box))
            return BOX_NO_MEMORY;
        split(node, &lower, widest);
        const BoxVerdict verdict = prove(prover, &lower, depth + 1);
        clear_planes(&lower);
        box_free(&lower.box);
        if (verdict != BOX_PROVED)
            return verdict;
    }
}

BoxVerdict prove_box(Context *context, const Box *box, double where[AXES]) {
    Prover prover = {context, 0, where};
    mpz_inits(prover.height, prover.top, prover.bottom, prover.left, prover.right, NULL);
    Node node = {*box};
    for (int c = 0; c < box->constraint_count; c++)
        make_plane(context, box, &box->constraints[c], &node.planes[c]);
    for (int axis = 0; axis < AXES && box->from[axis]; axis++) {
        node.corner[axis] = mpq_get_d(box->from[axis]);
        node.width[axis] = mpq_get_d(box->to[axis]) - node.corner[axis];
    }
    const BoxVerdict verdict = prove(&prover, &node, 0);
    clear_planes(&node);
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
