wide = 7; high = 4.6
eval open_canvas
set title 'The best value for each number of ellipses'
set xlabel 'k, the number of ellipses'
set ylabel 'value'
set key bottom right
stats [*:*][*:*] data using 'k':'bound' nooutput
set xrange [STATS_min_x - 0.5:STATS_max_x + 0.5]
if (STATS_max_x - STATS_min_x < 12) { set xtics 1 }
set format y '%.10g'
plot data using 'k':'bound' with linespoints lt 2 dt 2 pt 6 ps 0.9 title 'proved bound', \
     data using 'k':'value' with linespoints lt 1 title 'value found'
