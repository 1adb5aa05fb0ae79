"""Matches and the user's answers to a reading: what is taken, what is set aside, what is asked.

`method` chooses the method, `sheets` the sheets of inputs, and `given` applies the answers. Then
`inputs` keeps a `ledger` through three groups of steps: `converting` makes a figure of each match,
`counting` sees that each amount counts once, and `asking` says what is left open. `statements` does
the same for the lines of a financial model.
"""
