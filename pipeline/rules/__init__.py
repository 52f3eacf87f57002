"""Each market's rounding and conventions, and its trading days, as data."""
