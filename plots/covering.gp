wide = 10; high = 4.8
eval open_canvas
set title 'Time for each case'
set logscale xy
set format y '10^{%T}'
set xlabel 'points'
set ylabel 'seconds'
set yrange [1e-5:1e4]
set key outside right center
timed(rotate, name) = only(column('rotate') == rotate && strcol(name) ne '', column(name))
has_published = 0
stats [*:*][*:*] data using (has_published = has_published || strcol('published_seconds') ne '', column('n')) nooutput
set xrange [STATS_min > 1 ? STATS_min / 1.3 : 0.8:1.3 * STATS_max + 1]
label(rotate) = rotate ? 'with rotation' : 'axis-parallel'
plot for [r=0:1] data using 'n':(timed(r, 'seconds')) with points lt r+1 title label(r), \
     for [r=0:has_published ? 1 : -1] data using 'n':(timed(r, 'published_seconds')) with points lt r+1 pt 6 - 2 * r ps 0.7 lw 1 title label(r).', published (i7-2600)'
