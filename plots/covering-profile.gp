wide = 8; high = 4.6
eval open_canvas
eval read_steps
set title "Performance profile: the cases on which a method finds the best value\n".families_run(families)
set xlabel 'time, as a multiple of the fastest method on each case'
set ylabel 'cases (%)'
set logscale x
set xrange [1:largest > 5 ? 2 * largest : 10]
set yrange [0:102]
set key outside right top noenhanced
set samples 800
plot for [m=1:words(methods)] 100 * share_at(m, x * (1 + 1e-9)) with lines lt m lw 2 dt 1 + (m - 1) % 4 title word(methods, m)
