# Loaded before every script. A script sets `wide` and `high`, in inches, and evaluates
# `open_canvas`, which the caller defines as a "set terminal" command. `data` names its CSV table.
set datafile separator ','
set datafile missing NaN
set border 3 linecolor rgb '#444444'
set tics nomirror
set grid linecolor rgb '#dddddd' linewidth 0.6 dashtype solid
set key samplen 2 reverse Left

# Okabe and Ito's colours, which stay apart for colour-blind readers, and three more.
colours = '#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000 #8C564B #7F7F7F #7B3294'
marks = '7 5 9 13 11 15 6 4 8 12'
do for [i=1:10] {
    set linetype i linecolor rgb word(colours, i) linewidth 1.6 pointtype int(word(marks, i)) pointsize 0.6
}
set linetype cycle 10

only(wanted, value) = wanted ? value : NaN
is(name, text) = strcol(name) eq text
# The distinct texts of a column, in order: call `stats data using (collect('name')) nooutput`.
collect(name) = (found = strstrt(' '.name.found.' ', ' '.strcol(name).' ') ? found : found.' '.strcol(name), 0)
