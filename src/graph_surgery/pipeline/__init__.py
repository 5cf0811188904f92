"""What the workflow needs besides the science: settings, sizes, logs and locks."""
