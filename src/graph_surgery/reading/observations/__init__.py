"""Who was seen with whom, and the network that follows. docs/observations.md has the layouts."""
