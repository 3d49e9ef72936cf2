found = ''
stats data using (families = strcol('families'), collect('method')) nooutput
methods = found
head = 0.35 + 0.2 * lines_of(families)
eval panels(words(methods))
set logscale xy
set format x '10^{%T}'
set format y '10^{%T}'
set xrange [3e-18:3]
set yrange [2e-18:3]
set y2range [0:100]
set xtics 1e-16, 1e4, 1
set ytics 1e-16, 1e4, 1
unset mxtics
unset mytics
set border 11
set boxwidth 0.7 relative
set label 1 'condition number: how far one rounding of the inputs moves the angles (rad)' at screen 0.5, screen (foot - 0.45) / high center
set label 2 'angle error (rad); 0 is drawn at 10^{-17}' at screen 0.15 / wide, screen 0.55 center rotate
set label 3 'wrong counts (%)' at screen 1 - 0.15 / wide, screen 0.55 center rotate
error(name) = strcol(name) eq '' ? NaN : column(name) > 1e-17 ? column(name) : 1e-17
mine(value) = only(is('method', word(methods, m)), value)
set key at screen 0.5, screen 0.05 / high center bottom vertical maxrows 2
heading = "Errors and wrong counts against conditioning\n".families_run(families)
eval open_panels
do for [m=1:words(methods)] {
    set title word(methods, m) noenhanced offset 0, -0.7
    set y2tics 25 nomirror format (m % across == 0 || m == words(methods) ? '%g' : '')
    plot data using 'condition':(mine(50.0 * column('wrong_counts') / column('instances'))):(column('condition') / 2.2):(column('condition') * 2.2):(0):(100.0 * column('wrong_counts') / column('instances')) \
              axes x1y2 with boxxyerror fillstyle solid noborder fillcolor rgb '#f3d3a5' title 'wrong counts', \
         100 * x with lines linecolor rgb '#222222' lw 1.6 dashtype 2 title 'what 100 roundings excuse', \
         data using 'condition':(mine(error('error_p99'))) with linespoints lt 2 pt 8 ps 0.8 lw 2 title 'error, 99th percentile', \
         data using 'condition':(mine(error('error_median'))) with linespoints lt 1 ps 0.4 lw 2 title 'error, median'
    unset key
    unset label
}
unset multiplot
