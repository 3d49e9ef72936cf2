found = ''
stats data using (families = strcol('families'), collect('method')) nooutput
methods = found
head = 0.35 + 0.2 * lines_of(families)
eval panels(words(methods))
set logscale x
set format x '10^{%T}'
set xrange [1e-5:100]
set xtics 1e-4, 1e2
unset mxtics
unset key
# With no proved optimum, the best proved bound stands in for it.
best(x) = strcol('optimum') ne '' ? column('optimum') : column('best_bound')
shortfall(x) = x == best(x) ? 0 : 100 * (best(x) - x) / (abs(best(x)) + 1e-300)
solved(method) = is('method', method) && strcol('value') ne ''
most = 5
unset logscale x
stats [*:*][*:*] data using (strcol('value') eq '' ? 0 : (most = shortfall(column('value')) > most ? shortfall(column('value')) : most)) nooutput
set logscale x
set yrange [-0.04 * most:1.04 * most]
set label 1 'seconds' at screen 0.5, screen (foot - 0.45) / high center
set label 2 'shortfall (% of the optimum)' at screen 0.15 / wide, screen 0.55 center rotate
heading = "The objective against time: one mark for each case\n".families_run(families)
eval open_panels
do for [m=1:words(methods)] {
    set title word(methods, m) noenhanced offset 0, -0.7
    plot 0 with lines lt 9 lw 0.6, \
         data using (only(solved(word(methods, m)), column('seconds'))):(shortfall(column('value'))) with points lt 1 pt 6 lw 1
    unset label
}
unset multiplot
