# The measured numbers and table rows about E3PNT. See tables.awk.

function degree(    t, p, row, ours, gap, worst, points) {
    t = "error-vs-degree"
    p = "figure13-published"
    for (row = 1; row <= rows[p]; row++) {
        if (value(p, row, "max_error") <= 1e-12)
            continue
        ours = lookup(t, "arithmetic=double subintervals=" cell(p, row, "subintervals") " degree=" cell(p, row, "degree"), "max_border_error")
        gap = ours / value(p, row, "max_error") - 1
        worst = larger(worst, larger(gap, -gap))
        points++
    }
    define("degree points", points)
    define("degree all", rows[p])
    claim(worst < 0.01, "Figure 13 is matched more closely than it can be read")
    define("degree worst", fixed(100 * worst, 1))
    define("degree triples", cell(t, 1, "triples"))
    define("degree last", cell(t, rows[t], "degree"))
    define("degree mpfr", scientific(value(t, rows[t], "max_border_error")))
    define("degree double", scientific(value(t, rows[t] / 2, "max_border_error")))
}

# The least-squares slope of log(column) against log(scale).
function slope(t, method, column,    row, n, x, y, sx, sy, sxx, sxy) {
    for (row = 1; row <= rows[t]; row++) {
        if (method != "" && cell(t, row, "method") != method)
            continue
        x = log(value(t, row, "scale"))
        y = log(value(t, row, column))
        n++; sx += x; sy += y; sxx += x * x; sxy += x * y
    }
    return "\\ensuremath{" fixed((n * sxy - sx * sy) / (n * sxx - sx * sx), 2) "}"
}

# Sorts a method's largest radius errors, over the published ones, into `ratios`. Returns how many.
function against_figure(method, ratios,    p, t, row, ours, n, i, ratio) {
    p = "figure14-published"
    t = "error-vs-scale"
    for (row = 1; row <= rows[p]; row++) {
        for (ours = 1; ours <= rows[t]; ours++) {
            if (cell(t, ours, "method") != method || value(t, ours, "scale") != value(p, row, "scale"))
                continue
            ratio = value(t, ours, "max_radius_error") / value(p, row, "max_error")
            for (i = ++n; i > 1 && ratios[i - 1] > ratio; i--)
                ratios[i] = ratios[i - 1]
            ratios[i] = ratio
        }
    }
    return n
}

function scale(    t, row, worst, n, closed, numpy) {
    n = against_figure("companion", closed)
    claim(closed[n] < 1, "the closed form lies below Figure 14")
    define("closed least", rounded(1 / closed[n]))
    define("closed most", rounded(1 / closed[1]))
    n = against_figure("solver", numpy)
    define("numpy least", rounded(numpy[1]))
    define("numpy most", rounded(numpy[n]))
    define("numpy median", rounded((numpy[int((n + 1) / 2)] + numpy[int(n / 2) + 1]) / 2))
    t = "error-vs-scale"
    define("slope published", slope("figure14-published", "", "max_error"))
    define("slope radius", slope(t, "companion", "max_radius_error"))
    define("slope xi", slope(t, "companion", "max_xi"))
    define("slope border", slope(t, "companion", "max_border_error"))
    define("scale instances", cell(t, 1, "instances"))
    define("xi at limit", scientific(lookup(t, "method=companion scale=100000", "max_xi")))
    define("published at limit", scientific(lookup("figure14-published", "scale=1e5", "max_error")))
    for (row = 1; cell(t, row, "method") == "companion"; row++)
        worst = larger(worst, value(t, row, "max_border_error"))
    define("border worst", scientific(worst))
}

function share(t, row, column, places) { return fixed(100 * value(t, row, column) / value(t, row, "instances"), places) }

function run_of(t, family, method) { return find(t, "family=" family " method=" method) }
function time_of(t, family, method) { return value(t, run_of(t, family, method), "ns_per_instance") }
function speedup(t, family, other) { return time_of(t, family, other) / time_of(t, family, "certified") }
function gain(t, family) { return smaller(speedup(t, family, "yuksel"), speedup(t, family, "gsl")) }
function rate(family, method, column) { return share("methods", run_of("methods", family, method), column, 0) }

# The gains of `certified` over the faster rival in one table, where `needle` is the best and `extreme` the worst.
function gains(t, prefix,    row, f) {
    for (row = 1; row <= rows[t]; row++) {
        if (cell(t, row, "method") != "certified")
            continue
        f = cell(t, row, "family")
        define(prefix " " f, rounded(gain(t, f)))
        claim(gain(t, f) <= gain(t, "needle"), "certified gains most on needle")
        claim(gain(t, f) >= gain(t, "extreme"), "certified gains least on extreme")
        claim(f == "extreme" || gain(t, f) > 0.9, "certified is not much slower on any other family")
        claim(f ~ /extreme|needle/ || time_of(t, f, "yuksel") < time_of(t, f, "gsl"), "yuksel is the faster rival")
    }
    claim(gain(t, "extreme") < 1, "a rival is the faster on extreme")
    define(prefix " over D4", rounded(speedup(t, "on-ellipse", "companion")))
    define(prefix " over gsl", rounded(speedup(t, "on-ellipse", "gsl")))
}

function times_cells(t, family, names,    order, i, body) {
    split(names, order, " ")
    for (i = 1; i in order; i++)
        body = body " & " three_digits(time_of(t, family, order[i]))
    return body " & " rounded(gain(t, family))
}

function speeds(    t, row, f, body) {
    t = "methods"
    for (row = 1; row <= rows[t]; row++) {
        f = cell(t, row, "family")
        if (cell(t, row, "method") == "certified")
            body = body "\\method{" escaped(f) "}" times_cells(t, f, "companion arb gsl yuksel fast certified") \
                times_cells("alone", f, "yuksel certified") "\\\\\n"
    }
    define("methods table", body)
    gains(t, "gain")
    gains("alone", "gain alone")
}

function blame(    t, families, order, f, m, row, body) {
    t = "methods"
    split("tangent fold cusp near-circle needle extreme", families, " ")
    split("companion chebyshev gsl yuksel fast", order, " ")
    for (f = 1; f in families; f++) {
        body = body "\\method{" families[f] "}"
        for (m = 1; m in order; m++) {
            row = run_of(t, families[f], order[m])
            body = body " & " cell(t, row, "excused") " & " cell(t, row, "unstable")
            if (families[f] == "tangent")
                claim(value(t, row, "unstable") == 0, "the conditioning excuses every tangent")
            if (families[f] == "needle" && m > 2)
                claim(value(t, row, "wrong_counts") == 0, "gsl, yuksel and fast miscount no needle")
        }
        body = body "\\\\\n"
    }
    define("blame table", body)
}

function methods() {
    define("methods instances", whole(value("methods", 1, "instances")))
    define("needle companion", rate("needle", "companion", "wrong_counts"))
    define("tangent companion", rate("tangent", "companion", "wrong_counts"))
    define("tangent gsl", rate("tangent", "gsl", "wrong_counts"))
    define("extreme gsl", rate("extreme", "gsl", "failures"))
    define("extreme gsl undecided", rate("extreme", "gsl", "undecided"))
    define("fold yuksel", rate("fold", "yuksel", "failures"))
    define("extreme fallbacks", share("certified", find("certified", "family=extreme"), "exact_fallbacks", 1))
    define("grid fallbacks", share("certified", find("certified", "family=grid"), "exact_fallbacks", 1))
    define("processor", escaped(record["processor"]))
    define("isa", toupper(escaped(record["isa"])))
    define("lapack", escaped(record["lapack"]))
}

function declined(    oracles, i, low, high) {
    split("arb-xi chebyshev-mpfr companion-mpc", oracles, " ")
    low = 100
    for (i = 1; i in oracles; i++) {
        claim(rate("extreme", oracles[i], "failures") + 0 == 0, "the oracles show no failure on extreme")
        low = smaller(low, rate("extreme", oracles[i], "undecided") + 0)
        high = larger(high, rate("extreme", oracles[i], "undecided") + 0)
    }
    define("extreme declined", between(low, high))
}

function half_angle(    t, row, elsewhere, count, near, failed, spurious, missed) {
    t = "half-angle"
    for (row = 1; row <= rows[t]; row++) {
        if (cell(t, row, "method") != "half-angle")
            continue
        if (value(t, row, "degrees") > 0) {
            elsewhere += value(t, row, "failures")
            count += value(t, row, "instances")
        } else if (value(t, row, "offset") <= 1e-8) {
            near += value(t, row, "instances")
            failed += value(t, row, "failures")
            missed += value(t, row, "missed")
            spurious += value(t, row, "spurious")
        }
    }
    define("half elsewhere", (elsewhere ? whole(elsewhere) : "none") " of the " whole(count))
    define("half near", whole(failed) " of " whole(near))
    define("half missed", whole(missed))
    define("half spurious", whole(spurious))
}

function counts(    t, row, total, failures) {
    t = "certified"
    for (row = 1; row <= rows[t]; row++) {
        total += value(t, row, "instances")
        failures += value(t, row, "failures")
    }
    define("certified total", whole(total))
    claim(failures == 0, "certified never failed")
    t = "solution-counts"
    row = find(t, "family=on-ellipse")
    define("counts instances", whole(value(t, row, "instances")))
    define("two share", share(t, row, "two", 1))
    define("four share", share(t, row, "four", 1))
    define("six share", share(t, row, "six", 2))
}

function example(    t, row, body) {
    t = "six-solutions"
    define("example shape", "a=" cell(t, 1, "a") ",\\ b=" cell(t, 1, "b"))
    define("example points", "(" cell(t, 1, "ux") "," cell(t, 1, "uy") "),\\ (" cell(t, 1, "vx") "," cell(t, 1, "vy") \
        "),\\ (" cell(t, 1, "wx") "," cell(t, 1, "wy") ")")
    for (row = 1; row <= rows[t]; row++)
        body = body "$" fixed(value(t, row, "theta"), 9) "$ & $" fixed(value(t, row, "cx"), 6) "$ & $" \
            fixed(value(t, row, "cy"), 6) "$\\\\\n"
    define("example table", body)
}

END { degree(); scale(); speeds(); blame(); methods(); declined(); half_angle(); counts(); example() }
