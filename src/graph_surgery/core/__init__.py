"""The work behind the public functions, the command and the workflow, by node labels."""
