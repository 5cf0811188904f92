"""The layouts of a table, one to a file.

Each has `fit(table, options)`, which gives the readings that suit the table's profile and the
options given, and `read(table, options, notes)`, which lists the links of one of them.
"""
