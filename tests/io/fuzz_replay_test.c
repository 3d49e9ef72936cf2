#include "fuzz/readers.h"
#include "support/support.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>

SUITE(fuzz_replay);

/* The inputs are inputs/READER/good-* and bad-*. Every prefix is tried too, as a cut-off file. */
Test(fuzz_replay, kept_inputs_are_accepted_or_refused_as_named) {
    glob_t found;
    cr_assert_eq(glob(SOURCE_DIR "/tests/fuzz/inputs/*/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char bytes[8192], *name = strrchr(found.gl_pathv[i], '/');
        FILE *file = fopen(found.gl_pathv[i], "rb");
        cr_assert(file && name);
        size_t size = fread(bytes, 1, sizeof bytes, file);
        fclose(file);
        *name++ = '\0';
        const char *reader = strrchr(found.gl_pathv[i], '/') + 1;
        for (size_t length = 0; length < size; length++)
            fuzz_reader(reader, bytes, length);
        cr_expect_eq(fuzz_reader(reader, bytes, size), starts_with(name, "good"), "%s/%s", reader,
                     name);
    }
    globfree(&found);
}

Test(fuzz_replay, every_reader_has_inputs_of_both_kinds) {
    glob_t found;
    cr_assert_eq(glob(SOURCE_DIR "/tests/fuzz/inputs/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        expect_run(0, "ls '%s'/good-* '%s'/bad-*", found.gl_pathv[i], found.gl_pathv[i]);
    globfree(&found);
}
