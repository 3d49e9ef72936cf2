# Loaded before every script. A script sets `wide` and `high`, in inches, and evaluates
# `open_canvas`, which the caller defines as a "set terminal" command. `data` names its CSV table.
set datafile separator ','
set datafile missing NaN
set border 3 linecolor rgb '#444444'
set tics nomirror
set grid linecolor rgb '#dddddd' linewidth 0.6 dashtype solid
set key samplen 2 reverse Left

# Okabe and Ito's colours, which stay apart for colour-blind readers, and five more.
colours = '#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000 #8C564B #7F7F7F #7B3294 #B8A900 #1B5E5E'
marks = '7 5 9 13 11 15 6 4 8 12 1 2'
open_marks = '6 4 1 2 10 8 12 14 3' # for series that may fall on one another
do for [i=1:12] {
    set linetype i linecolor rgb word(colours, i) linewidth 1.6 pointtype int(word(marks, i)) pointsize 0.6
}
set linetype cycle 12

only(wanted, value) = wanted ? value : NaN
is(name, text) = strcol(name) eq text
# The distinct texts of a column, in order: call `stats data using (collect('name')) nooutput`.
collect(name) = (found = strstrt(' '.name.found.' ', ' '.strcol(name).' ') ? found : found.' '.strcol(name), 0)
# The words of a list from the i-th on, with commas, and eight to a line.
listed(list, i) = word(list, i).(i >= words(list) ? '' : (i % 8 ? ', ' : ",\n").listed(list, i + 1))
families_run(list) = words(list) == 0 ? '' : (words(list) > 1 ? 'Families: ' : 'Family: ').listed(list, 1)
lines_of(list) = (words(list) + 7) / 8

# A grid of n small plots: `eval panels(n)` sizes the canvas, and `eval open_panels` starts
# them under the title `heading`. The lowest `foot` inches are left for a label and a key, and the highest `head` for the title.
head = 0.3
panels(n) = sprintf('across = %d; down = (%d + across - 1) / across; foot = 1.35; ', n > 4 ? 3 : n > 1 ? 2 : 1, n) \
    .'wide = across > 1 ? 10 : 7; high = foot + head + (across > 2 ? 2.3 : 2.9) * down; eval open_canvas'
open_panels = 'set multiplot layout down, across margins 1.0 / wide, 1 - 0.8 / wide, foot / high, 1 - (head + 0.3) / high ' \
    .'spacing 0.7 / wide, 0.6 / high title heading'

# Steps from a table method,x,share,families: `eval read_steps` finds the methods and the largest x, and
# `share_at(m, x)` is then the height of method m's curve.
read_steps = "found = ''; stats [*:*][*:*] data using (families = strcol('families'), collect('method')) nooutput; methods = found; " \
    ."stats [*:*][*:*] data using 'x' nooutput; largest = STATS_max; array xs[STATS_records]; array shares[STATS_records]; " \
    ."array firsts[words(methods) + 1]; row = 0; last = ''; m = 0; " \
    ."stats [*:*][*:*] data using (row = row + 1, xs[row] = column('x'), shares[row] = column('share'), " \
    ."strcol('method') ne last ? (m = m + 1, firsts[m] = row) : 0, last = strcol('method'), 0) nooutput; firsts[m + 1] = row + 1"
share_at(m, x) = shares[firsts[m] - 1 + int(sum [i=firsts[m]:firsts[m + 1] - 1] (xs[i] <= x))]
