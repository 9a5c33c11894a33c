"""What a file says about itself, for records, spectra and tables of results alike.

`header_rows` finds the header, `headings` reads a column's heading, and `titles` reads the lines above.
`units` knows the spellings of units.
"""
