wide = 12; high = 5.6
eval open_canvas
found = ''
stats data using (collect('method')) nooutput
methods = found
found = ''
stats data using (is('outside', '1') ? collect('method') : 0) nooutput
set logscale xy
set format '10^{%T}'
set xlabel 'scale K: the semi-axes are K and K/2'
set xrange [0.2:5e11]
set xtics 1, 1e2
set key top left
set multiplot layout 1,3
of(method, name) = only(is('method', method), column(name))

set title 'Algorithm 4: radius error grows like K'
set ylabel '|R - b|'
set yrange [1e-17:1e2]
set ytics 1e4
plot data using 'scale':(of('companion', 'max_radius_error')) with linespoints lt 1 title 'largest', \
     data using 'scale':(of('companion', 'mean_radius_error')) with linespoints lt 2 title 'mean', \
     published using 'scale':'max_error' with linespoints lt 1 dt 2 pt 6 title 'Figure 14, largest', \
     published using 'scale':'mean_error' with linespoints lt 2 dt 2 pt 4 title 'Figure 14, mean', \
     for [i=1:words(found)] data using 'scale':(of(word(found, i), 'max_radius_error')) with linespoints lt i+2 title word(found, i).', largest' noenhanced

set title 'Literal |ξ| grows like K^6'
set ylabel 'largest |ξ|'
set yrange [1e-20:1e60]
set ytics (1e-20, 1, 1e20, 1e40, 1e60)
plot data using 'scale':(of('companion', 'max_xi')) with linespoints lt 1 title 'Algorithm 4', \
     published using 'scale':'max_error' with linespoints lt 1 dt 2 pt 6 title 'Figure 14, largest'

set title 'The border error is flat'
set ylabel 'largest |R^2/b^2 - 1|'
set yrange [1e-16:1e-6]
set ytics 1e2
# At each scale the methods are set side by side, since several have nearly the same error.
plot for [i=1:words(methods)] data using (column('scale') * 10 ** ((i - 1.0) / words(methods) - 0.4)):(of(word(methods, i), 'max_border_error')) \
     with points lt i pt int(word(open_marks, (i - 1) % 9 + 1)) lw 1 title word(methods, i) noenhanced
unset multiplot
