"""The public functions. Each checks its input, and calls `core` or `maps`."""
