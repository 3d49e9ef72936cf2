# The measured numbers and table rows about the dissertation's covering cases. See tables.awk and seeds.awk.

function case_row(t, row,    name) {
    name = case_of(t, row, "instance rotate")
    return escaped(cell(t, row, "instance")) " & " (value(t, row, "rotate") ? "yes" : "no") " & " cell(t, row, "n") " & " \
        cell(t, row, "k") " & " (cell(t, row, "published") == "unsolved" ? "--" : escaped(cell(t, row, "published"))) " & " \
        fixed(value(t, row, "value"), 4) " & " fixed_interval(t, name " seconds", 3) " & " \
        fixed_interval(t, name " verify_seconds", 3) "\\\\\n"
}

# Whether the dissertation's algorithm needed a root of `fast` to prove the value of this row.
function is_confirmed_with_repairs(t, row,    run) {
    run = find("thesis", "instance=" cell(t, row, "instance") " rotate=" cell(t, row, "rotate"))
    claim(cell("thesis", run, "status") == "optimal" && is_near(value("thesis", run, "value"), value(t, row, "value")),
          "thesis proves each improved value")
    return value("thesis", run, "repairs") > 0
}

# The published values have one decimal, so they differ only beyond 0.05.
function kind_of_case(t, row,    excess) {
    if (cell(t, row, "published") == "unsolved")
        return "unsolved"
    excess = value(t, row, "value") - value(t, row, "published")
    claim(excess >= -0.0501, "every case reaches its published value")
    return excess > 0.0501 ? "improved" : "agree"
}

function published_cases(    t, row, kind, count, body, repaired, largest_gain) {
    t = "covering"
    gather(t, "instance rotate", "seconds verify_seconds")
    for (row = 1; row <= rows[t]; row++) {
        kind = kind_of_case(t, row)
        if (!is_first_seed(t, row))
            continue
        count[kind]++
        if (kind != "agree")
            body[kind] = body[kind] case_row(t, row)
        if (kind == "improved") {
            repaired += is_confirmed_with_repairs(t, row)
            largest_gain = larger(largest_gain, 1 - value(t, row, "published") / value(t, row, "value"))
        }
    }
    for (kind in count)
        define("cases " kind, count[kind])
    define("solved table", body["unsolved"])
    define("improved table", body["improved"])
    define("improved repairs", repaired ? repaired : "none")
    define("largest gain", fixed(100 * largest_gain, 1))
}

function covering_totals(    t, row) {
    t = "covering"
    for (row = 1; row <= rows[t]; row++) {
        claim(cell(t, row, "verdict") == "optimal" && is_near(value(t, row, "value"), value(t, row, "optimum")),
              "every case is proved, and matches its reference")
        add(t, row, "cases", 1)
        add(t, row, "solving", value(t, row, "seconds"))
        add(t, row, "checking", value(t, row, "verify_seconds"))
        keep_largest(t, row, "memory", value(t, row, "memory_mib"))
        keep_largest(t, row, "gap", value(t, row, "proved_gap"))
    }
    define("cases", constant(t, "cases"))
    define("solve seconds", rounded_interval(t, "solving"))
    define("verify seconds", rounded_interval(t, "checking"))
    define("most memory", upwards(greatest(t, "memory"), 0))
    define("largest gap", scientific(greatest(t, "gap")))
    claim(greatest(t, "checking") < least(t, "solving"), "checking costs less than solving")
}

# Cbc's runs in a comparison with `exact`. The results' names start with the table's.
function rival(t,    row, exact_run, ours, is_silent, is_equal) {
    for (row = 1; row <= rows[t]; row++)
        if (cell(t, row, "method") == "exact")
            exact_run[case_of(t, row, "instance rotate seed")] = row
    for (row = 1; row <= rows[t]; row++) {
        if (cell(t, row, "method") != "cbc")
            continue
        ours = exact_run[case_of(t, row, "instance rotate seed")]
        is_silent = cell(t, row, "value") == ""
        is_equal = !is_silent && is_near(value(t, row, "value"), value(t, ours, "value"))
        add(t, row, "cases", 1)
        add(t, row, "silent", is_silent)
        add(t, row, "equal", is_equal)
        add(t, row, "better", !is_silent && !is_equal && value(t, row, "value") > value(t, ours, "value"))
        if (is_equal) {
            add(t, row, "seconds", value(t, row, "seconds"))
            add(t, row, "our seconds", value(t, ours, "seconds"))
            keep_least(t, row, "ratio", value(t, row, "seconds") / value(t, ours, "seconds"))
        }
    }
    claim(greatest(t, "better") == 0, "Cbc never does better")
    define(t " cases", constant(t, "cases"))
    define(t " equal", whole_interval(t, "equal"))
    define(t " silent", whole_interval(t, "silent"))
    define(t " seconds", rounded_interval(t, "seconds"))
    define(t " our seconds", rounded_interval(t, "our seconds"))
    define(t " least ratio", rounded_interval(t, "ratio"))
}

END { published_cases(); covering_totals(); rival("cbc"); rival("cbc-field") }
