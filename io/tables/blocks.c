#include "tables/blocks.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* The first block is large, since the layout and the style of numbers are learnt from it. The
 * others fit in a core's cache. */
enum { HEAD_BYTES = 1 << 20, BLOCK_BYTES = 1 << 17, BLOCKS_PER_THREAD = 8, MAX_BLOCKS = 128 };

static bool read_head(sheet_stream *t, const block_reader *reader, void *whole) {
    void *part = allocate(1, reader->part_size);
    sheet_form form = reader->form;
    form.skimmed = t->skimmed;
    t->started = true;
    bool read = text_stream_read(&t->text, &t->in, HEAD_BYTES) &&
                sheet_read(&t->head, &t->in, form) && reader->parse(part, &t->head);
    t->ended = !read || !t->in.continues;
    reader->join(whole, part);
    free(part);
    return read;
}

typedef struct {
    source in;
    sheet rows;
    bool read;
} block;

static void parse_block(block *b, const sheet_stream *t, const block_reader *reader, void *part) {
    b->read = sheet_continue(&b->rows, &b->in, &t->head) && reader->parse(part, &b->rows);
    sheet_clear(&b->rows);
    b->rows.cells.in = &b->in;
    free(b->in.text);
    b->in.text = NULL;
}

bool sheet_stream_read(sheet_stream *t, const block_reader *reader, void *whole) {
    if (!t->started)
        return read_head(t, reader, whole);
    size_t most = BLOCKS_PER_THREAD * (size_t)omp_get_max_threads(), count = 0;
    most = most < MAX_BLOCKS ? most : MAX_BLOCKS;
    block *blocks = NEW(block, most);
    char *parts = allocate(most, reader->part_size);
#pragma omp parallel
#pragma omp master
    for (; count < most && !t->ended; count++) {
        block *b = &blocks[count];
        void *part = parts + count * reader->part_size;
        bool decoded = text_stream_read(&t->text, &b->in, BLOCK_BYTES);
        t->ended = !decoded || !b->in.continues;
        if (decoded) {
#pragma omp task
            parse_block(b, t, reader, part);
        }
    }
    bool read = true;
    for (size_t i = 0; i < count; i++) {
        if (read && !(blocks[i].read && sheet_absorb(&t->head, &blocks[i].rows))) {
            memcpy(t->in.error, blocks[i].in.error, sizeof t->in.error);
            read = false;
            t->ended = true;
        }
        reader->join(whole, parts + i * reader->part_size);
    }
    free(blocks);
    free(parts);
    return read;
}

void sheet_stream_clear(sheet_stream *t) {
    text_stream_clear(&t->text);
    sheet_clear(&t->head);
    free(t->in.text);
    *t = (sheet_stream){0};
}
