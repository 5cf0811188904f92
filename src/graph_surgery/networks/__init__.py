"""Where networks come from: generators, data sets and files."""
