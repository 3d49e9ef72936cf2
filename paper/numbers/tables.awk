# Loads the CSV files, and writes values for LaTeX as \result{name}{text}. What the text states in words is
# checked with claim(), so that new data cannot leave it standing untrue.
# A table is named after its file; cell(table, row, column) counts rows from 1.

BEGIN { FS = "," }

FNR == 1 {
    current = FILENAME
    sub(/.*\//, "", current)
    sub(/\.[a-z]*$/, "", current)
    split($0, header, ",")
    next
}

FILENAME ~ /\.json$/ {
    if (split($0, parts, "\"") >= 5)
        record[parts[2]] = parts[4]
    next
}

{
    while (match($0, /"[^"]*"/)) { # no number is taken from the commas of a quoted cell
        quoted = substr($0, RSTART + 1, RLENGTH - 2)
        gsub(/,/, ";", quoted)
        $0 = substr($0, 1, RSTART - 1) quoted substr($0, RSTART + RLENGTH)
    }
    rows[current] = FNR - 1
    for (place = 1; place <= NF; place++)
        cells[current, FNR - 1, header[place]] = $place
}

function die(message) {
    print "paper: " message > "/dev/stderr"
    exit 1
}

function claim(holds, text) {
    if (!holds)
        die("the text says that " text ", but the data do not")
}

function cell(table, row, column) {
    if (!((table, row, column) in cells))
        die(table ".csv has no " column " in row " row)
    return cells[table, row, column]
}

function value(table, row, column) { return cell(table, row, column) + 0 }

# The first row that matches every "column=text" of a list separated by spaces.
function find(table, conditions,    wanted, count, pair, row, i, matches) {
    count = split(conditions, wanted, " ")
    for (row = 1; row <= rows[table]; row++) {
        matches = 1
        for (i = 1; i <= count; i++) {
            split(wanted[i], pair, "=")
            matches = matches && (cell(table, row, pair[1]) "") == (pair[2] "")
        }
        if (matches)
            return row
    }
    die(table ".csv has no row with " conditions)
}

function lookup(table, conditions, column) { return value(table, find(table, conditions), column) }

function larger(x, y) { return x > y ? x : y }

function smaller(x, y) { return x < y ? x : y }

function is_near(x, y) { return (x - y) ^ 2 <= 1e-12 }

function escaped(text,    i, c, out) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        out = out (index("\\{}$&#^_%~", c) ? "{\\ttfamily\\char`\\" c "}" : c)
    }
    return out
}

function whole(x,    digits) {
    digits = sprintf("%.0f", x)
    while (length(digits) > 4 && match(digits, /^[0-9][0-9][0-9][0-9]+/))
        digits = substr(digits, 1, RLENGTH - 3) "\\," substr(digits, RLENGTH - 2)
    return digits
}

function fixed(x, places) { return sprintf("%." places "f", x) }

# For a bound, which must not be rounded down.
function upwards(x, places) { return fixed(int(x * 10 ^ places + 0.999999) / 10 ^ places, places) }

# To two digits.
function rounded(x) { return x >= 9.95 ? whole(sprintf("%.1e", x) + 0) : sprintf("%#.2g", x) }

function three_digits(x) { return whole(sprintf("%.2e", x) + 0) }

function scientific(x,    parts) {
    split(sprintf("%.1e", x), parts, "e")
    return "\\ensuremath{" parts[1] "\\times10^{" (parts[2] + 0) "}}"
}

function define(name, text) { printf "\\result{%s}{%s}\n", name, text }
