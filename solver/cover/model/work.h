/* Counted work. The search shares out its effort by these counts and never by the clock, so a run
 * that ends by itself always gives the same result, and a test can ask for quality at a fixed
 * effort. One unit is about a nanosecond of one core. The costs come from profiles. They steer only
 * how the effort is shared, so an error of a factor 2 does little harm. */
#ifndef ELL_WORK_H
#define ELL_WORK_H

#include <stddef.h>

/* Budgets are written in these. */
#define ELL_MICROSECOND ((size_t)1000)
#define ELL_MILLISECOND (1000 * ELL_MICROSECOND)
#define ELL_SECOND (1000 * ELL_MILLISECOND)

/* Sets of points. */
enum {
    ELL_WORK_FIND_SET = 200,  /* to go down the k-d tree for what an ellipse covers */
    ELL_WORK_FIND_WORD = 12,  /* and for each word of that set */
    ELL_WORK_RESUM_WORD = 30, /* and to cover its points, and mend the tree's sums */
    ELL_WORK_SUM_SET = 10,    /* to sum values over a set, beside 1 for each word */
    ELL_WORK_FIT = 3000,      /* to fit a placement to a set */
    ELL_WORK_FIT_POINT = 100  /* and for each of its points */
};

/* The geometric search. */
enum {
    ELL_WORK_WINDOW = 150,       /* to price a rectangle while tiling */
    ELL_WORK_PUSH_NODE = 5,      /* to look at a node of the tree for a tile */
    ELL_WORK_PUSH_POINT = 3,     /* or at a point; also to put one in a raster */
    ELL_WORK_BOX = 25,           /* to make a box */
    ELL_WORK_DISK_ITEM = 1,      /* and to sort out one of its items, at a fixed angle */
    ELL_WORK_ELLIPSE_ITEM = 2,   /* or over a range of angles */
    ELL_WORK_PAIR = 15,          /* to try the witnesses of two points */
    ELL_WORK_TRIPLE = 10,        /* to screen three points */
    ELL_WORK_E3PNT = 120,        /* to solve for them */
    ELL_WORK_E3PNT_BATCH = 360,  /* and for the lanes that a batch leaves idle */
    ELL_RASTER_CELLS_A_UNIT = 4, /* cells that are cleared and totalled for one unit */
    ELL_RASTER_SUMS_A_UNIT = 12  /* differences of totals that are added for one unit */
};

/* The bound. */
enum {
    ELL_WORK_SMOOTH_POINT = 15,  /* for each point, in a step of L-BFGS */
    ELL_WORK_CLP_START = 100000, /* to start Clp's simplex method */
    ELL_WORK_CLP_LOAD = 20,      /* to give it one element of the matrix */
    ELL_WORK_CLP_LINE = 25,      /* for each row and column in a pivot, beside 1 an element */
    ELL_WORK_RANK_COLUMN = 30,   /* to set one column of a solution against a family */
    ELL_WORK_MARK_COLUMN = 6     /* to ask whether a column is in the chosen family */
};

/* The placement search. */
enum {
    ELL_WORK_ANNEAL_START = 25000, /* to fill the tables of a run of annealing */
    ELL_WORK_VISIT_WORD = 6,       /* for each word near an ellipse, to lift it and put it down */
    ELL_WORK_MOVE = 14,            /* to try a move, beside 1 for each block of gathered points */
    ELL_WORK_SWAP = 150,         /* for a step of the search over sets, beside 1 for each ellipse */
    ELL_WORK_SWAP_POINT = 3,     /* and for each point of each set that it tries */
    ELL_WORK_SHIFT_POINT = 4,    /* for each point, in a step of mean shift */
    ELL_WORK_VALUE_ELLIPSE = 500 /* for each ellipse, to recount a placement */
};

#endif
