# Numbers that differ from seed to seed. A "figure" has a name and one value for each seed, and is printed as the
# interval from the least to the greatest. See tables.awk.

BEGIN { SEEDS = 3 }

function seed_of(table, row,    seed) {
    seed = value(table, row, "seed")
    claim(seed >= 1 && seed <= SEEDS, "the seeds are 1 to " SEEDS)
    return seed
}

# These three fold a row's number into a figure of its table, for that row's seed.
function add(table, row, name, x) { figures[table, name, seed_of(table, row)] += x }

function keep_largest(table, row, name, x,    at) {
    at = table SUBSEP name SUBSEP seed_of(table, row)
    x = (at in figures) ? larger(figures[at], x) : x
    figures[at] = x
}

function keep_least(table, row, name, x,    at) {
    at = table SUBSEP name SUBSEP seed_of(table, row)
    x = (at in figures) ? smaller(figures[at], x) : x
    figures[at] = x
}

function figure(table, name, seed) {
    if (!((table, name, seed) in figures))
        die(table ".csv has no " name " for the seed " seed)
    return figures[table, name, seed]
}

function least(table, name,    seed, x) {
    x = figure(table, name, 1)
    for (seed = 2; seed <= SEEDS; seed++)
        x = smaller(x, figure(table, name, seed))
    return x
}

function greatest(table, name,    seed, x) {
    x = figure(table, name, 1)
    for (seed = 2; seed <= SEEDS; seed++)
        x = larger(x, figure(table, name, seed))
    return x
}

function between(low, high) { return low "" == high "" ? low : low "--" high }

function whole_interval(table, name) { return between(whole(least(table, name)), whole(greatest(table, name))) }

function rounded_interval(table, name) { return between(rounded(least(table, name)), rounded(greatest(table, name))) }

function fixed_interval(table, name, places) {
    return between(fixed(least(table, name), places), fixed(greatest(table, name), places))
}

function seconds_interval(table, name) {
    return fixed_interval(table, name, (least(table, name) < 0.95) + (least(table, name) < 9.5))
}

function percent_bound(x, places) { return x > 0 ? upwards(100 * x, places) : 0 }

function gap_interval(table, name, places) {
    return between(percent_bound(least(table, name), places), percent_bound(greatest(table, name), places))
}

# For a figure that the text gives as one number.
function constant(table, name) {
    claim(least(table, name) == greatest(table, name), "all seeds of " table ".csv agree in " name)
    return least(table, name)
}

# A case is the rows that agree in the columns `keys`. This makes the figure "CASE COLUMN" of each of `columns`.
function gather(table, keys, columns,    wanted, row, i) {
    split(columns, wanted, " ")
    for (row = 1; row <= rows[table]; row++)
        for (i = 1; i in wanted; i++)
            add(table, row, case_of(table, row, keys) " " wanted[i], value(table, row, wanted[i]))
}

function case_of(table, row, keys,    key, i, name) {
    split(keys, key, " ")
    for (i = 1; i in key; i++)
        name = name (i > 1 ? " " : "") cell(table, row, key[i])
    return name
}

function is_first_seed(table, row) { return seed_of(table, row) == 1 }

function is_proved(table, row) { return cell(table, row, "verdict") ~ /^(optimal|bounded)$/ }
