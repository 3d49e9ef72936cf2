# Takes the tables `points` (x, y, relative weight, colour), `outlines` (x, y, colour) and `centres`
# (x, y, colour, number), and the variables of cover_drawing.c and graticule.c. Colours: 0 not
# covered, 1 new, 2 existing.
clamp(x, low, high) = x < low ? low : x > high ? high : x
span_x = right - left; span_y = top - bottom
long_tics = !on_map && (abs(left) + abs(right) > 1e5 || abs(left) > 50 * span_x || span_x < 1e-2)
# Inches to a unit. Small ellipses get a larger page, so that their numbers fit. Its text grows too,
# since it is seen at a smaller scale.
longer = span_x > span_y ? span_x : span_y
side = clamp(0.2 * longer / typical_radius, 8, 16)
scale = side / longer
zoom = side / 8
beside = zoom * (on_map ? 1.2 : abs(bottom) + abs(top) > 1e5 || abs(bottom) > 50 * span_y || span_y < 1e-2 ? 1.5 : 0.9)
below = zoom * (long_tics ? 1.9 : on_map ? 1.05 : 1.3)
above = zoom * 0.55; after = zoom * 0.4
wide = scale * span_x + beside + after; high = scale * span_y + below + above
spare = wide < 7.5 * zoom ? (7.5 * zoom - wide) / 2 : 0; wide = wide + 2 * spare
eval open_canvas
eval sprintf("set termoption font 'DejaVu Sans,%.1f'", 11.5 * zoom)
set margins at screen (beside + spare) / wide, at screen 1 - (after + spare) / wide, at screen below / high, at screen 1 - above / high
set label heading at screen 0.5, screen 1 - 0.25 * zoom / high center noenhanced
set xrange [left:right]
set yrange [bottom:top]
unset grid
if (on_map) {
    eval set_longitudes
    eval set_latitudes
    set border 15
    bar_left = left + 0.03 * span_x; bar_y = bottom + 0.15 * zoom / scale
    set arrow from bar_left, bar_y to bar_left + bar, bar_y nohead lw 3 * zoom lc rgb 'black' front
    set label bar_text at bar_left, bar_y left offset 0, character 0.7 front
} else {
    graticule = outlines
    set xlabel 'x'
    set ylabel 'y'
    set format '%.10g'
    set xtics rotate by (long_tics ? -40 : 0)
    if (span_x < 0.5 * span_y) { set xtics 10 ** ceil(log10(span_x / 5)) }
}
set key at screen 0.5, screen 0.42 * zoom / high center center vertical maxrows 1
if (weighted) {
    set label 'The size of a point shows its weight, up to '.heaviest at screen 0.5, screen 0.15 * zoom / high center font sprintf(',%.1f', 10 * zoom)
}

largest = clamp((weighted ? 45 : 22) * zoom / sqrt(point_count + 1), 0.26, 1.5)
radius(weight) = clamp(largest * (0.2 + 0.8 * sqrt(weight)), 0.19, 1.5)
letters = int(clamp(55 * scale * typical_radius, 4 + 5 * zoom, 13 * zoom))
inks = '#969696 #2C85C0 #2CA57F'
lines = '#B84A00 #00664A'
set style textbox opaque noborder margins 0.8, 0.8
plot for [i=1:on_map] graticule using 1:2 with lines lw 0.6 lc rgb '#dddddd' notitle, \
     for [c=0:2] points using (only($4 == c, $1)):2:(radius($3)) with points pt 7 ps variable lw 0.2 lc rgb word(inks, c + 1) notitle, \
     for [c=1:2] outlines using (only($3 == c, $1)):2 with lines lw 1.3 dashtype c lc rgb word(lines, c) notitle, \
     centres using (only($3 > 0, $1)):($2 + 0.0095 * letters / scale):(strcol(4)) with labels boxed font 'DejaVu Sans:Bold,'.letters textcolor rgb 'black' notitle, \
     centres using (only($3 > 0, $1)):2 with points pt 1 ps letters / 13.0 lw 1.4 lc rgb 'black' notitle, \
     keyentry with points pt 7 ps zoom lc rgb word(inks, 2) title 'covered', \
     for [i=1:existing > 0] keyentry with points pt 7 ps zoom lc rgb word(inks, 3) title 'covered already', \
     keyentry with points pt 7 ps zoom lc rgb word(inks, 1) title 'not covered'
