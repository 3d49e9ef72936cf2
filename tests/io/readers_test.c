#include "console/number.h"
#include "formats/points.h"
#include "generate/stream.h"
#include "plotting/plot.h"
#include "support/support.h"
#include "tables/rows.h"

#include <iconv.h>
#include <stdlib.h>

SUITE(readers);

static source in;

static bool points_from(instance *to, const char *bytes, size_t size, const char *columns) {
    console_set_verbosity(SAY_ERRORS);
    *to = (instance){0};
    bool read = source_decode(&in, "f", bytes, size) &&
                read_points(to, &in, (point_options){.columns = columns});
    free(in.text);
    return read;
}

static void expect_the_two_points(const char *bytes, size_t size, const char *columns) {
    instance read;
    cr_assert(points_from(&read, bytes, size, columns), "%s\n%s", bytes, in.error);
    cr_assert(read.problem.point_count == 2 && read.points[0].x == 1.5 && read.points[0].y == -2 &&
                  read.weights[0] == 3 && read.points[1].x == 1000 && read.points[1].y == 0.25 &&
                  read.weights[1] == 4,
              "%s", bytes);
    instance_clear(&read);
}

Test(readers, points_read_the_same_however_they_were_saved) {
    static const char *const forms[] = {
        "x,y,weight\n1.5,-2,3\n1000,0.25,4\n",
        "\xef\xbb\xbfx,y,weight\r\n1.5,-2,3\r\n1000,0.25,4",
        "x,y,weight\r1.5,-2,3\r1000,0.25,4\r\x1a",
        "X ; Y ; Weight\n1,5;-2;3\n1000;0,25;4\n",
        "sep=;\nx;y;w\n1,5;-2;3\n1.000,0;0,25;4\n",
        "x\ty\tweight\n1.5\t-2\t3\n1,000.0\t.25\t4\n",
        "x|y|weight\n1.5|\u22122|+3\n1 000|0.25|4\n",
        "\"x\",\"y\",\"weight\"\n\"1,5\",\"-2\",\"3\"\n\"1000\",\"0,25\",\"4\"\n",
        "1.5,-2,3\n1000,0.25,4\n",
        "1,5;-2;3\n1000;0,25;4\n",
        "  1.5d0   -2.0D0  3\n  1.0d+3  2.5e-1  4  \n",
        "Survey, final\n\nname,w,y,x\n\"a,\nb\",3,-2,1.5\n,,,\n# note\nc,4,0.25,1000\n\n",
        "Points\n1.5,-2,3\n1000,0.25,4\n",
        "# y x weight\n-2 1.5 3\n0.25 1000 4\n",
        "Ort,x (m),y (m),weight,\nK\xf6ln,1.5,-2,3,\nSt. Gallen am See,1000,0.25,4,\n",
        "x,\ty,\tweight\n1.5,\t-2,\t3\n1000,\t0.25,\t4\n",
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        expect_the_two_points(forms[i], strlen(forms[i]), NULL);
    const char *named = "id,Pop 2000,N,E\na,3,-2,1.5\nb,4,0.25,1000\n";
    expect_the_two_points(named, strlen(named), "e, n, pop_2000");
    expect_the_two_points(named, strlen(named), "4,3,2");
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        char wide[400], *from = (char *)forms[0], *to = wide;
        size_t left = strlen(from), room = sizeof wide;
        iconv_t converter = iconv_open(encodings[i], "UTF-8");
        iconv(converter, &from, &left, &to, &room);
        iconv_close(converter);
        expect_the_two_points(wide, sizeof wide - room, NULL);
    }
}

Test(readers, a_bad_table_gets_its_line_and_cause) {
    static const char *const cases[][2] = {
        {"x,y\n1,2\n\nnan,3\n", "f:4: 'nan' in column 'x' is not a finite number"},
        {"x,y\n1,1e999\n", "f:2: '1e999' in column 'y' is not a finite"},
        {"x,y,w\n1,2,-1\n", "f:2: the weight, '-1', is negative"},
        {"x,y,w\n1,2,\n", "f:2: '' in column 'weight' is empty"},
        {"x,y\n1,2\n1,5,2,5\n", "f:3: this row has 4 cells, but line 1 has 2"},
        {"x,y,w\n1,2,3\n1,2\n", "f:3: this row has 2 cells"},
        {"x;y\n1.234;2\n", "f:2: '1.234' in column 'x' may have a decimal mark or a thousands"},
        {"x,y\n\"1,234\",2.5\n", "give --decimal"},
        {"x,y\n1,\"2\n3,4\n", "f:2: a quotation mark is never closed"},
        {"x,y,X\n1,2,3\n", "f:1: columns 1 and 3 could both be 'x'"},
        {"p,q\n1,2\n", "f:1: no column is named 'x'; the row has: p, q"},
        {"1,2,3,4\n", "f:1: there is no header"},
        {"1,5,5\n2,6,1\n3,7,2\n4,1,1\n", "may be x or a row number"},
        {"1,2\nx,y\n3,4\n", "f:1: this looks like data"},
        {"1x,2\n3,4\n", "f:1: '1x' in column 'x' is not a number"},
        {"n,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "f:4: 'Total' looks like a row of totals"},
        {"x,y\n1,2\n#DIV/0!,4\n", "f:3: '#DIV/0!' in column 'x' is not a number"},
        {"x,y\n0x10,2\n", "is not a number"},
        {"x,y\n1e200,2\n", "beyond the limit"},
        {"x,y\n", "there are 0 points"},
        {"# nothing\n", "the file has no data"},
        {"", "the file has no data"},
        {"PK\3\4", "workbook"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        instance read;
        cr_assert_not(points_from(&read, cases[i][0], strlen(cases[i][0]), NULL), "%s",
                      cases[i][0]);
        expect_text(in.error, cases[i][1]);
        instance_clear(&read);
    }
}

Test(readers, instances_are_read_or_refused_with_line_and_cause) {
    static const char *const cases[][2] = {
        {"1 1 2 1.5 0 1 3 4 5", NULL},
        {"# title\r\n1\t1\r\n\r\n2.0d0 1,5 # axes\r\n0\r\n1\r\n3 4\r\n5\r\n", NULL},
        {"1\n2\n", "f:2: k, the number of shapes to use, is 2"},
        {"1 1\n2 0\n", "f:2: axis b of shape 1, '0', is not positive"},
        {"1 1\n2 1\n0\n1000000000\n1 2 3\n", "f:4: the number of points n is 1000000000"},
        {"1 1\n2 1\n0\n40000000\n1 2 3\n", "f:4: 40000000 points need 120000000 numbers"},
        {"1 1\n2 1\n0\n1\n1 2 3 4\n", "but 4 follow"},
        {"1 1\n2 1\n0\n1\n1 inf\n3\n", "f:5: y of point 1, 'inf', is not a finite number"},
        {"1 1\n2 1\n0\n1\n1 2\n-3\n", "f:6: the weight of point 1, '-3', is negative"},
        {"2 1\n2 1\n", "f:2: axis a of shape 2 is missing"},
        {"1.5 1", "must be a whole number"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        instance read = {0};
        bool accepted =
            source_decode(&in, "f", cases[i][0], strlen(cases[i][0])) && read_instance(&read, &in);
        cr_assert_eq(accepted, !cases[i][1], "%s: %s", cases[i][0], in.error);
        if (accepted)
            cr_assert(read.shapes[0].b == 1.5 && read.points[0].y == 4 && read.weights[0] == 5);
        else
            expect_text(in.error, cases[i][1]);
        free(in.text);
        instance_clear(&read);
    }
}

Test(readers, a_named_decimal_mark_settles_ambiguous_numbers) {
    double value;
    cr_assert(!number_parse(&value, "1.234", &(number_style){.mark = ','}) && value == 1234);
    cr_assert(!number_parse(&value, "1,234", &(number_style){.mark = ','}) && value == 1.234);
    cr_assert(!number_parse(&value, "-1,234", &(number_style){.mark = '.'}) && value == -1234);
    cr_assert(number_parse(&value, "1,23", &(number_style){.mark = '.'}));
}

Test(readers, ids_and_numbers_survive_writing_and_reading) {
    static const char *const ids[] = {"=1+1",       "'=x", "@a",    "-5",
                                      "a,\"b\"\nc", "#7",  " pad ", "caf\xc3\xa9"};
    rows text = {0};
    rows_append(&text, "id," PROBLEM_COLUMNS "\n", sizeof("id," PROBLEM_COLUMNS));
    size_t count = 30000; /* several blocks, cut inside quotations too */
    for (size_t i = 0; i < count; i++) {
        ell_e3pnt problem = family_problem(family_at(i % 12), 1, i);
        add_problem(&text, ids[i % COUNT_OF(ids)], &problem);
    }
    *rows_room(&text, 0) = '\0';
    expect_text(text.text, "\n'=1+1,");
    problem_list list = {0};
    sheet_stream stream = {.text =
                               text_stream_of_bytes(text.text, text.size, "f", (text_rules){0})};
    while (!stream.ended)
        cr_assert(read_problems(&list, &stream), "%s", stream.in.error);
    cr_assert_eq(list.count, count);
    bool same = true;
    for (size_t i = 0; i < count; i++) {
        ell_e3pnt problem = family_problem(family_at(i % 12), 1, i), read = list.problems[i];
        same &= strcmp(listed_id(&list, i), ids[i % COUNT_OF(ids)]) == 0 &&
                read.shape.a == problem.shape.a && read.shape.b == problem.shape.b;
        for (int p = 0; p < 3; p++)
            same &=
                read.points[p].x == problem.points[p].x && read.points[p].y == problem.points[p].y;
    }
    cr_assert(same);
    problem_list_clear(&list);
    sheet_stream_clear(&stream);
    free(text.text);
}

Test(readers, triples_are_numbered_without_gap_or_repeat) {
    ell_point points[9];
    for (int i = 0; i < 9; i++)
        points[i] = (ell_point){i, 0};
    ell_cover_problem problem = {9, points, .shape_count = 2,
                                 .shapes = (ell_shape[]){{1, 1}, {2, 1}}};
    uint64_t index = 0;
    for (int k = 0; k < 9; k++) {
        for (int j = 0; j < k; j++) {
            for (int i = 0; i < 2 * j; i++) {
                ell_e3pnt t = triple_problem(&problem, index++);
                cr_assert(t.shape.a == 1 + i % 2 && (int)t.points[0].x == i / 2 &&
                          t.points[1].x == j && t.points[2].x == k);
            }
        }
    }
    cr_assert_eq(triple_count(&problem), index);
}
