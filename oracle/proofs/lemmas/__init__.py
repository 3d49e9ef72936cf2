"""Each lemma states its claims about a trace. What it states is written here, apart from
the code. Every formula and constant that it is stated about comes from the trace."""
