"""Lines to matches: what each line may be, with the evidence for it.

`vocabulary` has a form's own labels, `lexicon` the ways in which others word them, and `parts` the
figures that an input may be made from. `examples` tells what any other label is like. `columns`
picks a case and takes tables apart, `outline` follows the headings, and `matching` weighs it all.
`rivals` keeps the reference plant apart, `sums` adds what the formulas tell, and `naming`
finds the method that a file names.
"""
