wide = 10; high = 4.8
eval open_canvas
found = ''
stats data using (collect('method')) nooutput
set title 'Value against time: one mark for each case'
set logscale x
set format x '10^{%T}'
set xlabel 'seconds'
set ylabel 'shortfall (% of covered weight)'
set key outside right center
# With no proved optimum, the method's own bound stands in for it.
shortfall(x) = strcol('optimum') ne '' && column('covered_weight') > 0 \
    ? 100 * (column('optimum') - x) * column('weight_ratio') / column('covered_weight') \
    : 100 * (column('bound') - x) / (column('bound') - x + column('covered_weight') + 1e-300)
solved(method) = is('method', method) && !is('status', 'refused')
set xrange [1e-5:100]
set yrange [-1:5<*]
plot for [i=1:words(found)] data using (only(solved(word(found, i)), column('seconds'))):(shortfall(column('value'))) with points lt i title word(found, i) noenhanced, \
     0 with lines lt 9 lw 0.6 notitle
