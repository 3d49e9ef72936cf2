found = ''
stats data using (collect('series')) nooutput
series = found
wide = 11; high = 5
eval open_canvas
set logscale xy
set format x '10^{%T}'
set format y '%g'
set xlabel 'points'
set xrange [700:1.5e6]
unset mxtics
unset mytics
set key at screen 0.5, screen 0.01 center bottom vertical maxrows 2 noenhanced
set multiplot layout 1,3 margins 0.08, 0.98, 0.27, 0.86 spacing 0.08 title 'Time and memory against the number of points'
of(rotate, name) = only(is('series', word(series, i)) && column('rotate') == rotate, column(name))
do for [panel=1:3] {
    set title (panel == 1 ? 'without rotation' : 'with rotation') offset 0, -0.5
    set ylabel (panel < 3 ? 'seconds' : 'peak memory (MiB)') offset 1.5, 0
    plot for [i=1:words(series)] data using 'n':(of(panel > 1, panel < 3 ? 'seconds' : 'memory_mib')) \
         with linespoints lt i lw 2 ps 0.7 title word(series, i)
    unset key
}
unset multiplot
