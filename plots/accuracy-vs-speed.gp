wide = 10; high = 5.2
eval open_canvas
found = ''
stats data using (collect('method')) nooutput
set title 'Accuracy against speed: one mark for each family; 0 is drawn at 10^{-17}'
set logscale xy
set format '10^{%T}'
set xlabel 'time for one instance (ns)'
set ylabel 'angle error, 99th percentile (rad)'
set xrange [1:1e8]
set yrange [3e-18:1]
set ytics 1e2
set key outside right center
error(x) = x > 1e-17 ? x : 1e-17
plot for [i=1:words(found)] data using 'ns_per_instance':(only(is('method', word(found, i)), strcol('angle_p99') eq '' ? 1e-17 : error(column('angle_p99')))) \
     with points lt i ps 0.9 title word(found, i) noenhanced
