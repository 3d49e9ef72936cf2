# The measured numbers and table rows about disks on the field's maps. See tables.awk and seeds.awk.

function covers_all(t, row) { return value(t, row, "value") == value(t, row, "total_weight") }

# The best seed's value, how far the worst lies below it, and the gaps.
function value_cells(t, name, mark) {
    return whole(greatest(t, name " value")) mark " & " whole(greatest(t, name " value") - least(t, name " value")) " & " \
        gap_interval(t, name " gap", 2)
}

function field_row(t, row,    name, published, restricted) {
    name = case_of(t, row, "instance k")
    published = cell(t, row, "published") == "" ? "--" : whole(value(t, row, "published"))
    restricted = (("sites", name " value", 1) in figures) ? value_cells("sites", name, "") : "-- & -- & --"
    return escaped(cell(t, row, "instance")) " & " cell(t, row, "n") " & " cell(t, row, "radius") " & " cell(t, row, "k") " & " \
        published " & " restricted " & " value_cells(t, name, covers_all(t, row) ? "\\rlap{$^*$}" : "") " & " \
        seconds_interval(t, name " seconds") "\\\\\n"
}

function field(    t, row, body, percent) {
    t = "field"
    gather(t, "instance k", "value gap seconds")
    gather("sites", "instance k", "value gap")
    for (row = 1; row <= rows[t]; row++) {
        claim(is_proved(t, row), "each bound of the field is proved")
        claim(value(t, row, "value") >= value(t, row, "published"), "each value reaches the restricted one")
        percent = 100 * value(t, row, "value") / value(t, row, "best_found")
        add(t, row, "cases", 1)
        add(t, row, "mean", percent * SEEDS / rows[t])
        add(t, row, "optimal", cell(t, row, "verdict") == "optimal")
        add(t, row, "complete", covers_all(t, row))
        keep_least(t, row, "share", percent)
        keep_largest(t, row, "gap", value(t, row, "gap"))
        keep_largest(t, row, "memory", value(t, row, "memory_mib"))
        keep_largest(t, row, "checking", value(t, row, "verify_seconds"))
        if (is_first_seed(t, row))
            body = body field_row(t, row)
    }
    define("field table", body)
    define("field cases", constant(t, "cases"))
    define("field optimal", whole_interval(t, "optimal"))
    define("field complete", constant(t, "complete"))
    define("field gaps", gap_interval(t, "gap", 1))
    define("field gap", percent_bound(greatest(t, "gap"), 1))
    define("field memory", upwards(greatest(t, "memory"), 0))
    define("field verify", upwards(greatest(t, "checking"), 1))
    define("field mean", fixed_interval(t, "mean", 2))
    define("field least", fixed_interval(t, "share", 2))
}

function sites(    t, row, shortfall) {
    t = "sites"
    for (row = 1; row <= rows[t]; row++) {
        claim(is_proved(t, row), "each bound at fixed sites is proved")
        shortfall = 1 - value(t, row, "value") / value(t, row, "published")
        claim(shortfall >= 0, "no published value at fixed sites is beaten")
        add(t, row, "cases", 1)
        add(t, row, "equal", shortfall == 0)
        add(t, row, "optimal", cell(t, row, "verdict") == "optimal")
        keep_largest(t, row, "shortfall", shortfall)
    }
    define("sites cases", constant(t, "cases"))
    define("sites equal", whole_interval(t, "equal"))
    define("sites optimal", whole_interval(t, "optimal"))
    define("sites shortfall", gap_interval(t, "shortfall", 2))
}

function church(    t, row, line, beaten) {
    t = "church"
    for (row = 1; row <= rows[t]; row++) {
        claim(cell(t, row, "verdict") == "optimal", "each row of Church's table is proved")
        claim(value(t, row, "value_at_points") == value(t, row, "published_at_points") &&
              value(t, row, "bound_at_points") == value(t, row, "published_at_points"), "his values at the points are optimal")
        if (!is_first_seed(t, row))
            continue
        beaten = value(t, row, "beats_published") ? beaten " " cell(t, row, "k") : beaten
        line["k"] = line["k"] " & " cell(t, row, "k")
        line["his"] = line["his"] " & " cell(t, row, "published_anywhere")
        line["ours"] = line["ours"] " & " (value(t, row, "beats_published") ? "\\bfseries " : "") cell(t, row, "value")
    }
    claim(beaten == " 3 5", "the values for 3 and 5 disks are beaten")
    define("church table", "$k$" line["k"] "\\\\\\midrule\nPublished" line["his"] "\\\\\nProved optimum" line["ours"] "\\\\\n")
}

function centre(    t, row, above) {
    t = "centre"
    for (row = 1; row <= rows[t]; row++) {
        claim(is_proved(t, row), "each least radius has a proved lower end")
        above = value(t, row, "above_best_found")
        add(t, row, "cases", 1)
        add(t, row, "proved", value(t, row, "gap") <= 1e-4)
        add(t, row, "below", above < -1e-4)
        keep_largest(t, row, "gap", value(t, row, "gap"))
        keep_largest(t, row, "most above", above)
        keep_largest(t, row, "most below", -above)
    }
    define("centre cases", constant(t, "cases"))
    define("centre proved", whole_interval(t, "proved"))
    define("centre below", whole_interval(t, "below"))
    define("centre gaps", gap_interval(t, "gap", 1))
    define("centre most above", percent_bound(greatest(t, "most above"), 2))
    define("centre most below", fixed(100 * greatest(t, "most below"), 1))
}

# The published radii have two decimals, and some were cut off there.
function vertex(    t, row, map, maps, map_count, excess, is_known, is_optimal, i, body) {
    t = "vertex"
    for (row = 1; row <= rows[t]; row++) {
        claim(is_proved(t, row), "each radius at the points has a proved lower end")
        map = cell(t, row, "instance")
        if (maps[map_count] != map)
            maps[++map_count] = map
        excess = value(t, row, "radius") - value(t, row, "published")
        claim(excess >= -0.01, "no published radius is beaten")
        is_known = value(t, row, "published_is_proved")
        is_optimal = cell(t, row, "verdict") == "optimal"
        add(t, row, "known", is_known)
        add(t, row, "known reached", is_known && excess <= 0.01)
        add(t, row, "known proved", is_known && is_optimal)
        add(t, row, map " cases", 1)
        add(t, row, map " reached", excess <= 0.01)
        add(t, row, map " proved", is_optimal)
        add(t, row, map " seconds", value(t, row, "seconds"))
        keep_largest(t, row, map " excess", excess <= 0.01 ? 0 : excess / value(t, row, "published"))
        keep_largest(t, row, map " gap", is_optimal ? 0 : value(t, row, "gap"))
    }
    for (i = 1; i <= map_count; i++) {
        map = maps[i]
        body = body escaped(map) " & " constant(t, map " cases") " & " whole_interval(t, map " reached") " & " \
            gap_interval(t, map " excess", 2) " & " whole_interval(t, map " proved") " & " gap_interval(t, map " gap", 1) " & " \
            whole_interval(t, map " seconds") "\\\\\n"
    }
    define("vertex table", body)
    define("vertex known", constant(t, "known"))
    define("vertex reached", whole_interval(t, "known reached"))
    define("vertex proved", whole_interval(t, "known proved"))
}

END { field(); sites(); church(); centre(); vertex() }
