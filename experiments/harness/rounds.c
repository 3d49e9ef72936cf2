#include "harness/rounds.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FAULTS_TOLD = 20 };

typedef struct {
    rounds *r;
    harvest *pieces;
    size_t piece_count, piece_capacity;
} round_work;

static void visit(void *context, const solved_chunk *chunk) {
    round_work *w = context;
    harvest *h = &w->pieces[chunk->piece];
    w->r->reap(w->r->context, h, chunk);
    for (size_t i = 0; chunk->claims && i < chunk->span.count; i++) {
        const claim *c = &chunk->claims[i];
        if (c->fault <= NOT_TRIED)
            continue;
        id_room room;
        char *line = formatted("%.200s: %s: %s", span_id(&chunk->span, i, &room),
                               fault_name(c->fault), c->message);
        rows_append(&h->texts[FAULT_LINES], line, strlen(line) + 1);
        free(line);
    }
}

static void record(rounds *r, harvest *h) {
    for (size_t i = 0; i < FAULT_LINES; i++)
        if (r->files[i] && h->texts[i].size > 0)
            fwrite(h->texts[i].text, 1, h->texts[i].size, r->files[i]);
    const rows *lines = &h->texts[FAULT_LINES];
    for (size_t at = 0; at < lines->size; at += strlen(lines->text + at) + 1)
        if (r->faults++ < MAX_FAULTS_TOLD)
            warn("%s", lines->text + at);
    for (size_t i = 0; i < HARVEST_COUNTS; i++)
        r->counts[i] += h->counts[i];
}

static void empty(harvest *h) {
    memset(h->counts, 0, sizeof h->counts);
    for (size_t i = 0; i < HARVEST_TEXTS; i++)
        h->texts[i].size = 0;
}

static void send_harvest(round_work *w) {
    harvest *all = &w->pieces[w->piece_count];
    for (const harvest *h = w->pieces; h < all; h++) {
        for (size_t i = 0; i < HARVEST_TEXTS; i++)
            rows_append(&all->texts[i], h->texts[i].text, h->texts[i].size);
        for (size_t i = 0; i < HARVEST_COUNTS; i++)
            all->counts[i] += h->counts[i];
    }
    ranks_send(&(rows){(char *)all->counts, .size = sizeof all->counts});
    for (size_t i = 0; i < HARVEST_TEXTS; i++)
        ranks_send(&all->texts[i]);
}

static void collect(round_work *w) {
    rounds *r = w->r;
    for (size_t i = 0; i < w->piece_count; i++)
        record(r, &w->pieces[i]);
    harvest *sent = &w->pieces[w->piece_count];
    for (size_t rank = 1; rank < r->ranks.count; rank++) {
        ranks_receive(&sent->texts[0], rank);
        memcpy(sent->counts, sent->texts[0].text, sizeof sent->counts);
        for (size_t i = 0; i < HARVEST_TEXTS; i++)
            ranks_receive(&sent->texts[i], rank);
        record(r, sent);
    }
    for (size_t i = 0; i < FAULT_LINES; i++)
        if (r->files[i])
            output_check(r->files[i]);
}

/* Solves this rank's share, and leaves one harvest to spare after those of its pieces. */
static void work_on(round_work *w, problem_span span) {
    rounds *r = w->r;
    size_t first = span.count * r->ranks.index / r->ranks.count;
    size_t end = span.count * (r->ranks.index + 1) / r->ranks.count, had = w->piece_capacity;
    r->solver->listed = r->roots ? root_feed_next(r->roots, span) + first : NULL;
    w->piece_count = solver_pieces(r->solver, end - first);
    RESERVE(w->pieces, w->piece_capacity, w->piece_count + 1);
    memset(w->pieces + had, 0, (w->piece_capacity - had) * sizeof *w->pieces);
    for (size_t i = 0; i <= w->piece_count; i++)
        empty(&w->pieces[i]);
    solver_visit(r->solver, span_part(span, first, end - first), w->piece_count, visit, w);
}

/* One name may stand for different files on different machines. A family needs no such check. */
static problem_span next_shared(rounds *r, size_t share) {
    problem_span span = feed_next(r->problems, share * r->ranks.count);
    if (r->ranks.count == 1 || (span.stream && span.stream->drawn))
        return span;
    uint64_t hash = hash_bytes(0, &span.count, sizeof span.count);
    for (size_t i = 0; i < span.count; i++) {
        ell_e3pnt problem = span_problem(&span, i);
        hash = hash_bytes(hash, &problem, sizeof problem);
    }
    if (!ranks_agree(r->ranks, hash))
        fail("the ranks read different problems from their files; they can only share one");
    return span;
}

void run_rounds(rounds *r) {
    round_work w = {.r = r};
    size_t share = solver_next_size(r->solver, 0, 0);
    for (problem_span span; share > 0 && (span = next_shared(r, share)).count > 0;) {
        double began = seconds_now();
        work_on(&w, span);
        share = solver_next_size(r->solver, share, seconds_now() - began);
        share = ranks_least(r->ranks, interrupted() ? 0 : share);
        if (share == 0 && r->solver->program.command) /* it was killed in the middle */
            break;
        (r->ranks.index == 0 ? collect : send_harvest)(&w);
        r->done += span.count;
        if (r->problems->generated)
            progress("%s %" PRIu64 " of %" PRIu64, r->verb, r->done,
                     r->problems->end - r->problems->start);
        else
            progress("%s %" PRIu64, r->verb, r->done);
    }
    r->unpinned = ranks_least(r->ranks, r->solver->program.unpinned == 0) == 0;
    if (r->faults > MAX_FAULTS_TOLD)
        warn("the solver failed on %" PRIu64 " more problems", r->faults - MAX_FAULTS_TOLD);
    for (size_t i = 0; i < w.piece_capacity; i++)
        for (size_t text = 0; text < HARVEST_TEXTS; text++)
            free(w.pieces[i].texts[text].text);
    free(w.pieces);
}
