# Every measured number and table row of the paper, as \result{name}{text}. See tables.awk.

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

function scale(    t, row, worst) {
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

function methods(    t, row, base, body, needle, tangent, name) {
    t = "methods"
    base = lookup(t, "family=on-ellipse method=companion", "ns_per_instance")
    define("methods instances", cell(t, 1, "instances"))
    for (row = 1; row <= rows[t]; row++) {
        if (cell(t, row, "family") != "on-ellipse")
            continue
        name = cell(t, row, "method")
        needle = find(t, "family=needle method=" name)
        tangent = find(t, "family=tangent method=" name)
        define("speedup " name, whole(base / value(t, row, "ns_per_instance")))
        define("needle " name, share(t, needle, "wrong_counts", 0))
        define("tangent " name, share(t, tangent, "wrong_counts", 0))
        body = body "\\method{" escaped(name) "} & " whole(value(t, row, "ns_per_instance")) " & " \
            whole(value(t, row, "ns_least")) "--" whole(value(t, row, "ns_most")) " & " \
            share(t, needle, "wrong_counts", 1) " & " share(t, tangent, "wrong_counts", 1) "\\\\\n"
    }
    define("methods table", body)
    define("processor", escaped(record["processor"]))
    define("isa", toupper(escaped(record["isa"])))
    define("lapack", escaped(record["lapack"]))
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
    define("half elsewhere", whole(elsewhere) " of " whole(count))
    define("half near", whole(failed) " of " whole(near))
    define("half missed", whole(missed))
    define("half spurious", whole(spurious))
}

function counts(    t, c, row, twin, body, total, failures, columns, i) {
    t = "solution-counts"
    c = "certified"
    split("none two four six odd infinite", columns, " ")
    for (row = 1; row <= rows[t]; row++) {
        twin = find(c, "family=" cell(t, row, "family"))
        total += value(c, twin, "instances")
        failures += value(c, twin, "failures")
        body = body "\\method{" escaped(cell(t, row, "family")) "}"
        for (i = 1; i <= 6; i++)
            body = body " & " whole(value(t, row, columns[i]))
        body = body " & " whole(value(c, twin, "exact_fallbacks")) "\\\\\n"
    }
    define("counts table", body)
    define("counts instances", whole(value(t, 1, "instances")))
    define("certified total", whole(total))
    define("certified failures", whole(failures))
    row = find(t, "family=on-ellipse")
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

function case_row(t, row) {
    return escaped(cell(t, row, "instance")) " & " (value(t, row, "rotate") ? "yes" : "no") " & " cell(t, row, "n") " & " \
        cell(t, row, "k") " & " (cell(t, row, "published") == "unsolved" ? "--" : escaped(cell(t, row, "published"))) " & " \
        fixed(value(t, row, "value"), 4) " & " fixed(value(t, row, "seconds"), 2) " & " escaped(cell(t, row, "verdict")) " & " \
        fixed(value(t, row, "verify_seconds"), 2) "\\\\\n"
}

# The published values have one decimal, so they differ only beyond 0.05.
function covering(    t, row, n, gap, solved, improved, most, sum) {
    t = "covering"
    for (row = 1; row <= rows[t]; row++) {
        gap = value(t, row, "value") - value(t, row, "published")
        if (cell(t, row, "published") == "unsolved") {
            n["unsolved"]++
            solved = solved case_row(t, row)
        } else if (gap > 0.0501) {
            n["improved"]++
            improved = improved case_row(t, row)
            most["gain"] = larger(most["gain"], 100 * gap / value(t, row, "value"))
        } else {
            n[gap < -0.0501 ? "lower" : "agree"]++
        }
        n["proved"] += cell(t, row, "verdict") == "optimal"
        n["reference"] += (value(t, row, "value") - value(t, row, "optimum")) ^ 2 <= 1e-12
        n["branched"] += value(t, row, "nodes") > 1
        sum["solve"] += value(t, row, "seconds")
        sum["verify"] += value(t, row, "verify_seconds")
        most["memory"] = larger(most["memory"], value(t, row, "memory_mib"))
        most["gap"] = larger(most["gap"], value(t, row, "proved_gap"))
    }
    define("cases", rows[t])
    split("unsolved improved lower agree proved reference branched", kinds, " ")
    for (row = 1; row in kinds; row++)
        define("cases " kinds[row], n[kinds[row]] + 0)
    define("solved table", solved)
    define("improved table", improved)
    define("largest gain", fixed(most["gain"], 1))
    define("solve seconds", fixed(sum["solve"], 0))
    define("verify seconds", fixed(sum["verify"], 0))
    define("most memory", whole(most["memory"]))
    define("largest gap", scientific(most["gap"]))
}

function approximations(    t, row, m, runs, stopped, ratios, worst, seconds, order, count, body, i, g) {
    t = "covering-methods"
    for (row = 1; row <= rows[t]; row++) {
        m = cell(t, row, "method")
        if (!(m in runs)) {
            order[++count] = m
            worst[m] = 1
        }
        runs[m]++
        stopped[m] += cell(t, row, "status") == "stopped"
        ratios[m] += value(t, row, "weight_ratio")
        seconds[m] += value(t, row, "seconds")
        worst[m] = -larger(-worst[m], -value(t, row, "weight_ratio"))
    }
    for (i = 1; i <= count; i++) {
        m = order[i]
        body = body "\\method{" escaped(m) "} & " stopped[m] " & " fixed(100 * ratios[m] / runs[m], 2) " & " \
            fixed(100 * worst[m], 1) " & " fixed(seconds[m], 0) "\\\\\n"
    }
    define("approximation table", body)
    g = "growth"
    for (row = 1; row <= rows[g]; row++)
        if (value(g, row, "rotate"))
            define("growth " cell(g, row, "method") " " cell(g, row, "n"), fixed(value(g, row, "seconds"), 1))
}

END { degree(); scale(); methods(); half_angle(); counts(); example(); covering(); approximations() }
