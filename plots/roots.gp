# Takes the tables `points` and `outlines`, and for each panel its title and its square window.
columns = ceil(sqrt(panels)); rows = ceil(1.0 * panels / columns)
side = panels == 1 ? 6 : 4
wide = side * columns; high = side * rows
eval open_canvas
set size square
set xlabel 'x'
set ylabel 'y'
unset key
set multiplot layout rows,columns
do for [i=1:panels] {
    set title titles[i] noenhanced
    set xrange [middle_x[i] - half[i]:middle_x[i] + half[i]]
    set yrange [middle_y[i] - half[i]:middle_y[i] + half[i]]
    set xtics rotate by (abs(middle_x[i]) + half[i] > 1e3 || half[i] < 1e-2 ? -40 : 0)
    plot outlines using (only($1 == i, $3)):4:2 skip 1 with lines linecolor variable linewidth 1.4, \
         points using (only($1 == i, $2)):3 skip 1 with points lt 7 pt 7 ps 0.9
}
unset multiplot
