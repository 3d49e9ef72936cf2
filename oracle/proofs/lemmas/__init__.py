"""Each lemma states its claims about a trace. What it states is written here, by hand and apart from
the code. Every formula and constant that it is stated about comes from the trace."""
