"""What a file says about itself, for records, spectra and tables of results alike.

`units` knows the spellings of units, `headings` reads a column's heading, and `titles` reads the lines above.
"""
