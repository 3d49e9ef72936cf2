/* A table of any size, read a few blocks at a time and on all threads. */
#ifndef BLOCKS_H
#define BLOCKS_H

#include "tables/sheet.h"

typedef struct {
    sheet_form form;
    size_t part_size;
    /* Fills a zeroed part from the rows of one block. Several run at once. */
    bool (*parse)(void *part, sheet *block);
    /* Adds a part to the whole, in the order of the file, and frees what the part holds. */
    void (*join)(void *whole, void *part);
} block_reader;

typedef struct {
    text_stream text;
    source in;  /* the first block, and any message */
    sheet head; /* its sheet, which has the header and the tally of all blocks */
    bool skimmed;
    bool started, ended;
} sheet_stream;

/* Start a stream as {.text = ...}. Adds some rows to `whole`, or none if `ended` is set. */
bool sheet_stream_read(sheet_stream *t, const block_reader *reader, void *whole);
void sheet_stream_clear(sheet_stream *t);

#endif
