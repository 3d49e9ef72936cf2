wide = 10; high = 8
eval open_canvas
stats data using (instance = strcol('instance'), column('degree')) nooutput
set logscale y
set format y '10^{%T}'
set xlabel 'degree of the interpolant'
set xrange [1.5:24.5]
set key bottom left
set multiplot layout 2,2 title (instance eq 'figure13' ? 'The instance of Figure 13' \
    : (instance eq 'generated' ? 'A generated instance' : 'An instance of your own') \
      .', not that of Figure 13: the curves need not meet the circles') font ',13'
parts(k) = k ? sprintf('%d subintervals', 2**k) : '1 interval'
curve(arithmetic, k, name) = only(is('arithmetic', arithmetic) && column('subintervals') == 2**k, column(name))

set title 'Doubles, and the published Figure 13 (circles)'
set ylabel 'largest border error |R^2/b^2 - 1|'
set yrange [1e-17:1e5]
set key top right
set ytics 1e3
plot for [k=0:3] data using 'degree':(curve('double', k, 'max_border_error')) with lines lt k+1 title parts(k), \
     for [k=0:3] published using 'degree':(only(column('subintervals') == 2**k, column('max_error'))) with points lt k+1 pt 6 ps 0.8 lw 1 notitle

set title 'MPFR (solid) and doubles (dashed)'
set yrange [1e-34:1e2]
set key bottom left
set ytics 1e6
plot for [k=0:3] data using 'degree':(curve('mpfr', k, 'max_border_error')) with lines lt k+1 title parts(k), \
     for [k=0:3] data using 'degree':(curve('double', k, 'max_border_error')) with lines lt k+1 dt 2 notitle

set title 'Against the oracle: MPFR (solid), doubles (dashed)'
set ylabel 'largest angle error (rad)'
plot for [k=0:3] data using 'degree':(curve('mpfr', k, 'max_angle_error')) with lines lt k+1 title parts(k), \
     for [k=0:3] data using 'degree':(curve('double', k, 'max_angle_error')) with lines lt k+1 dt 2 notitle

set title 'Missed (filled) and spurious (open) roots, if any'
set ylabel 'roots'
unset logscale y
set format y '%g'
set ytics autofreq
stats [*:*][*:*] data using (column('missed')):(column('spurious')) nooutput
set yrange [0:1.1 * (STATS_max_x > STATS_max_y ? STATS_max_x : STATS_max_y) + 1]
set key top right
# Zeros are left out, and the series are set side by side.
some(k, name) = only(column(name) > 0, curve('double', k, name))
stats [*:*][*:*] data using (column('missed') + column('spurious') > 0 ? column('degree') : 4) nooutput
set xlabel 'degree of the interpolant'
set xrange [1.5:STATS_max + 1.5]
set xtics 1 + 4 * (STATS_max > 12)
plot for [k=0:3] data using (column('degree') + 0.16 * (k - 1.5)):(some(k, 'missed')) with points lt k+1 pt 7 notitle, \
     for [k=0:3] keyentry with points lt k+1 pt 7 title parts(k), \
     for [k=0:3] data using (column('degree') + 0.16 * (k - 1.5)):(some(k, 'spurious')) with points lt k+1 pt 6 ps 1.1 lw 1 notitle
unset multiplot
