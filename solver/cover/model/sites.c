#include "cover/model/sites.h"

/* The nearest sites so far, nearest first. */
typedef struct {
    ell_point place;
    size_t count, wanted;
    uint32_t sets[ELL_SITE_NEIGHBOURS + 1];
    double squares[ELL_SITE_NEIGHBOURS + 1];
} shortlist;

static double square_to(ell_rectangle r, ell_point p) {
    return ell_square(p.x - ell_clamp(p.x, r.low.x, r.high.x)) +
           ell_square(p.y - ell_clamp(p.y, r.low.y, r.high.y));
}

static bool may_join(const shortlist *s, double square) {
    return s->count < s->wanted || square < s->squares[s->count - 1];
}

static void join(shortlist *s, uint32_t set, double square) {
    size_t at = s->count < s->wanted ? s->count++ : s->count - 1;
    for (; at > 0 && s->squares[at - 1] > square; at--) {
        s->squares[at] = s->squares[at - 1];
        s->sets[at] = s->sets[at - 1];
    }
    s->squares[at] = square;
    s->sets[at] = set;
}

static void search_below(shortlist *s, const ell_kd_tree *tree, size_t node) {
    if (!may_join(s, square_to(tree->nodes[node].bounds, s->place)))
        return;
    if (ell_kd_is_leaf(tree, node)) {
        for (size_t i = ell_kd_first(tree, node); i < ell_kd_end(tree, node); i++) {
            double square = square_to(ell_rectangle_at(ell_kd_point(tree, i)), s->place);
            if (may_join(s, square))
                join(s, tree->given[i], square);
        }
        return;
    }
    size_t children[] = {node + 1, ell_kd_skip(tree, node + 1)};
    bool second_first = square_to(tree->nodes[children[1]].bounds, s->place) <
                        square_to(tree->nodes[children[0]].bounds, s->place);
    search_below(s, tree, children[second_first]);
    search_below(s, tree, children[!second_first]);
}

uint32_t ell_nearest_site(const ell_site_list *list, ell_point place) {
    shortlist s = {.place = place, .wanted = 1, .sets = {ELL_NONE}};
    if (list->tree.count > 0)
        search_below(&s, &list->tree, 0);
    return s.sets[0];
}

/* With few sites a list goes round again. */
bool ell_index_sites(ell_site_list *list) {
    ell_pool *pool = &list->pool;
    ell_point *places = ELL_NEW(&pool->scope, ell_point, pool->count);
    list->neighbours = ELL_NEW(&pool->scope, uint32_t, pool->count * ELL_SITE_NEIGHBOURS);
    for (size_t set = 0; places && set < pool->count; set++)
        places[set] = pool->origins[set].at.centre;
    if (pool->scope.failed || !ell_kd_build(&list->tree, places, pool->count, &pool->scope))
        return false;
    for (size_t set = 0; set < pool->count && ell_run_goes_on(pool->scope.run); set++) {
        shortlist s = {.place = places[set], .wanted = ELL_SITE_NEIGHBOURS + 1};
        search_below(&s, &list->tree, 0);
        assert(s.count > 0); /* it finds the site itself */
        for (size_t i = 0; i < ELL_SITE_NEIGHBOURS; i++)
            list->neighbours[set * ELL_SITE_NEIGHBOURS + i] = s.sets[(i + 1) % s.count];
    }
    return true;
}
