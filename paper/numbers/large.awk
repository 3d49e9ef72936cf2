# The measured numbers and table rows about large inputs, from benchmarks/million. See tables.awk and seeds.awk.

# The word after an option of a row's command, or nothing.
function option_of(t, row, name,    words, i) {
    split(cell(t, row, "options"), words, " ")
    for (i = 1; i in words; i++)
        if (words[i] == name)
            return words[i + 1]
    return ""
}

function million(    t, row, name, body) {
    t = "million"
    gather(t, "input options", "gap memory_mib verify_seconds")
    for (row = 1; row <= rows[t]; row++) {
        if (cell(t, row, "input") != "towns1000000")
            continue
        claim(is_proved(t, row), "each gap on a million points is proved")
        keep_largest(t, row, "gap", value(t, row, "gap"))
        name = case_of(t, row, "input options")
        if (is_first_seed(t, row))
            body = body option_of(t, row, "-k") " & " option_of(t, row, "--shape") " & " gap_interval(t, name " gap", 2) " & " \
                whole_interval(t, name " memory_mib") " & " fixed_interval(t, name " verify_seconds", 1) "\\\\\n"
    }
    define("million table", body)
    define("million gap", percent_bound(greatest(t, "gap"), 1))
}

function sampled_cells(t, row,    name) {
    name = case_of(t, row, "input options")
    return seconds_interval(t, name " seconds") " & " whole(greatest(t, name " stage_points") / 1000)
}

# Each run of `exact --gap` follows those of `approx` and `monte-carlo` on the same problem.
function sampling(    t, row, before, layout, points, ratio, body) {
    t = "sampling"
    gather(t, "input options", "seconds stage_points")
    for (row = 1; row <= rows[t]; row++) {
        if (option_of(t, row, "--gap") == "")
            continue
        layout = points = cell(t, row, "input")
        sub(/[0-9]+/, "", layout)
        sub(/[a-z]+/, "", points)
        claim(value(t, row, "gap") <= option_of(t, row, "--gap") + 0, "exact meets its gap on each large input")
        for (before = row - 2; before < row; before++) {
            claim(value(t, before, "stage_points") < points + 0, "the sampling methods always take a sample")
            ratio = value(t, row, "seconds") / value(t, before, "seconds")
            keep_largest(t, row, "gain", ratio)
            keep_largest(t, row, "loss", 1 / ratio)
        }
        if (is_first_seed(t, row))
            body = body layout " & $10^" (length(points) - 1) "$ & " option_of(t, row, "-k") " & " option_of(t, row, "--gap") " & " \
                sampled_cells(t, row - 2) " & " sampled_cells(t, row - 1) " & " \
                seconds_interval(t, case_of(t, row, "input options") " seconds") "\\\\\n"
    }
    define("sampling table", body)
    define("sampling gain", rounded_interval(t, "gain"))
    define("sampling loss", rounded_interval(t, "loss"))
}

END { million(); sampling() }
