/* The root finder of `fast`. A block of problems goes through four stages: make the sextics, halve
 * arcs until Descartes' rule gives each one root or none, run bracketed Newton steps, and place the
 * ellipses. Live arcs are packed between stages, so the vectors stay full however unevenly the work
 * falls. No lane's result depends on its neighbours. */
#include "e3pnt/fast.h"
#include "e3pnt/fast_frame.h"
#include "e3pnt/xi.h"

enum { BLOCK = 48, MAX_DEPTH = 44 };
/* Of the search, before one step on the product form. */
#define LAST_STEP 1e-4
/* Halving never adds sign changes, and a problem's two half-turns start with 6 at most each. */
#define ARC_CAPACITY (ELL_MAX_ROOTS * BLOCK + 3 * LANES)
#include "e3pnt/arcs.h"

typedef struct {
    arc_queue crowded[2], isolated;
    _Alignas(64) double frames[BLOCK][FRAME_FIELDS];
} workspace;

LANES_INLINE void file_arc(workspace *w, arc_queue *crowded, const lanes arc[ARC_FIELDS],
                           unsigned live) {
    lane_mask one = lanes_negative(arc[0]) ^ lanes_negative(arc[1]), several = one & ~one;
    UNROLLED
    for (int k = 1; k < 6; k++) {
        lane_mask change = lanes_negative(arc[k]) ^ lanes_negative(arc[k + 1]);
        several |= one & change;
        one |= change;
    }
    push(&w->isolated, arc, lanes_bits(one & ~several) & live);
    if (lanes_bits(several) & live)
        push(crowded, arc, lanes_bits(several) & live);
}

/* De Casteljau's algorithm. */
LANES_INLINE void halve(workspace *w, arc_queue *crowded, lanes arc[ARC_FIELDS], unsigned live) {
    lanes left[ARC_FIELDS];
    UNROLLED
    for (int level = 0; level < 7; level++) {
        left[level] = arc[0] * (1.0 / (1 << level));
        UNROLLED
        for (int k = 0; k < 6 - level; k++)
            arc[k] += arc[k + 1];
    }
    UNROLLED
    for (int k = 0; k < 6; k++)
        arc[k] *= 1.0 / (64 >> k);
    left[WIDTH] = arc[WIDTH] = arc[WIDTH] * 0.5;
    left[START] = arc[START];
    left[OWNER] = arc[OWNER];
    arc[START] += arc[WIDTH];
    file_arc(w, crowded, left, live);
    file_arc(w, crowded, arc, live);
}

static void settle_alone(ell_e3pnt_result *result, const ell_e3pnt *problem) {
    if (!ell_e3pnt_valid(problem))
        result->status = ELL_INVALID;
    else if (!ell_settle_degenerate(result, problem))
        result->status = ELL_UNDECIDED;
}

static void start_arcs(workspace *w, ell_e3pnt_result *results, const ell_e3pnt *problems,
                       size_t count) {
    for (size_t at = 0; at < count; at += LANES) {
        const void *rows[LANES];
        for (size_t i = 0; i < LANES; i++)
            rows[i] = &problems[at + i < count ? at + i : at];
        lanes input[8], bernstein[7];
        lanes_from_rows(input, rows, 8);
        frame f = {0};
        lane_mask unreachable;
        unsigned present = live_bits(at, count);
        unsigned live = lanes_bits(frame_of(&f, &unreachable, input)) & present;
        frame_sextic(bernstein, &f);
        for (size_t first = 0; first < FRAME_FIELDS; first += LANES) {
            lanes by_problem[LANES];
            for (size_t i = 0; i < LANES; i++)
                rows[i] = &f.fields[first + i];
            lanes_from_rows(by_problem, rows, LANES);
            for (size_t i = 0; i < LANES; i++)
                lanes_store(&w->frames[at + i][first], by_problem[i]);
        }
        for (int sign = 1; sign >= -1; sign -= 2) {
            lanes arc[ARC_FIELDS] = {[WIDTH] = lanes_all(sign), lanes_index() + (double)at};
            UNROLLED
            for (int k = 0; k < 7; k++)
                arc[k] = k % 2 ? bernstein[k] * (double)sign : bernstein[k];
            halve(w, &w->crowded[0], arc, live);
        }
        for (unsigned odd = present & ~live & ~lanes_bits(unreachable); odd; odd &= odd - 1) {
            size_t i = at + (size_t)__builtin_ctz(odd);
            settle_alone(&results[i], &problems[i]);
        }
    }
}

static void isolate(workspace *w) {
    for (int depth = 0; w->crowded[depth % 2].count > 0; depth++) {
        arc_queue *from = &w->crowded[depth % 2], *to = &w->crowded[1 - depth % 2];
        for (size_t at = 0; at < from->count; at += LANES) {
            lanes arc[ARC_FIELDS];
            load_arc(arc, from, at);
            if (depth < MAX_DEPTH)
                halve(w, to, arc, live_bits(at, from->count));
            else /* a multiple root */
                push(&w->isolated, arc, live_bits(at, from->count));
        }
        from->count = 0;
    }
}

static void place(const workspace *w, ell_e3pnt_result *results, size_t at, lanes position) {
    const arc_queue *arcs = &w->isolated;
    lanes arc[ARC_FIELDS];
    load_arc(arc, arcs, at);
    size_t owner[LANES];
    const void *rows[LANES];
    for (size_t i = 0; i < LANES; i++) {
        owner[i] = (size_t)(int)arc[OWNER][i];
        rows[i] = w->frames[owner[i]];
    }
    frame f;
    lanes_from_rows(f.fields, rows, FRAME_FIELDS);
    lanes width = arc[WIDTH];
    lanes start = arc[START];
    lanes rise = lanes_select(lanes_negative(width), -f.stretch, f.stretch);
    lanes advance = position * lanes_abs(width);
    lanes c = (1 - lanes_abs(start)) - advance, s = (lanes_abs(start) + advance) * rise;
    lanes step = frame_newton_step(&f, c, s, rise), placement[3];
    step = lanes_select(lanes_less(lanes_abs(step), 1e-4 * lanes_abs(width)), step, lanes_all(0));
    frame_placement(placement, &f, c - step, s + step * rise);
    for (size_t i = 0; i < LANES && at + i < arcs->count; i++) {
        ell_e3pnt_result *result = &results[owner[i]];
        result->roots[result->count++] =
            (ell_placement){placement[0][i], {placement[1][i], placement[2][i]}};
    }
    /* A centre may be beyond the range of doubles, but a NaN means that the search lost its way. */
    lane_mask sound = lanes_at_most(
        placement[0] + lanes_abs(placement[1]) + lanes_abs(placement[2]), lanes_all(INFINITY));
    for (unsigned lost = ~lanes_bits(sound) & live_bits(at, arcs->count); lost; lost &= lost - 1)
        results[owner[__builtin_ctz(lost)]].status = ELL_UNDECIDED;
}

static void refine(const workspace *w, ell_e3pnt_result *results) {
    for (size_t first = 0; first < w->isolated.count; first += (size_t)SEARCHES_IN_FLIGHT * LANES) {
        search searches[SEARCHES_IN_FLIGHT];
        size_t vectors = search_arcs(searches, &w->isolated, first, LAST_STEP);
        for (size_t v = 0; v < vectors; v++)
            place(w, results, first + v * LANES, searches[v].position);
    }
}

static void sort_roots(ell_e3pnt_result *result) {
    result->count = result->status == ELL_OK ? result->count : 0;
    ell_placement *roots = result->roots;
    for (int end = result->count - 1; end > 0; end--) {
        for (int i = 0; i < end; i++) { /* without a branch, which would be a coin toss */
            int swap = roots[i + 1].theta < roots[i].theta;
            ell_placement low = roots[i + swap], high = roots[i + 1 - swap];
            roots[i] = low;
            roots[i + 1] = high;
        }
    }
}

void KERNEL(ell_fast_kernel)(ell_e3pnt_result *results, const ell_e3pnt *problems, size_t count) {
    workspace w;
    for (size_t first = 0; first < count; first += BLOCK) {
        size_t size = count - first < BLOCK ? count - first : BLOCK;
        for (size_t i = first; i < first + size; i++) {
            results[i].status = ELL_OK;
            results[i].count = 0;
        }
        w.crowded[0].count = w.crowded[1].count = w.isolated.count = 0;
        start_arcs(&w, results + first, problems + first, size);
        isolate(&w);
        refine(&w, results + first);
        for (size_t i = first; i < first + size; i++)
            sort_roots(&results[i]);
    }
}
