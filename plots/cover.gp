# Takes the tables `points` and `outlines`, one title and window, `heaviest` and `point_count`.
wide = 7.5; high = 8
eval open_canvas
set size square
set title titles[1] noenhanced
set xlabel 'x'
set ylabel 'y'
set xrange [middle_x[1] - half[1]:middle_x[1] + half[1]]
set yrange [middle_y[1] - half[1]:middle_y[1] + half[1]]
set format '%.10g'
set xtics rotate by (abs(middle_x[1]) + half[1] > 1e4 || abs(middle_x[1]) > 50 * half[1] || half[1] < 1e-2 ? -40 : 0)
set key below center horizontal title sprintf('The size of a point shows its weight, up to %.6g', heaviest)
largest = point_count < 300 ? 1.3 : point_count < 3000 ? 0.8 : 0.25
radius(weight) = largest * (0.1 + 0.9 * sqrt(weight / heaviest))
plot points using (only($5 == 0, $2)):3:(radius($4)) skip 1 with points lt 9 pt 7 ps variable lw 0.3 notitle, \
     points using (only($5 == 1, $2)):3:(radius($4)) skip 1 with points lt 1 pt 7 ps variable lw 0.3 notitle, \
     outlines using (only($1 == 1, $3)):4 skip 1 with lines lt 2 title 'ellipses', \
     keyentry with points lt 1 pt 7 ps 1 title 'covered', \
     keyentry with points lt 9 pt 7 ps 1 title 'not covered'
