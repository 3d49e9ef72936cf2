wide = 8; high = 4.6
eval open_canvas
eval read_steps
set title "The cases within each gap of the best proved bound\n".families_run(families)
set xlabel 'gap (%)'
set ylabel 'cases (%)'
set logscale x
set xrange [1e-3:100]
set yrange [0:102]
set key outside right top noenhanced
set samples 800
plot for [m=1:words(methods)] 100 * share_at(m, x / 100) with lines lt m lw 2 dt 1 + (m - 1) % 4 title word(methods, m)
