"""The `graph-surgery` command."""
