"""Read a network from a file or a DataFrame."""
