"""The paper's experiments, its printed values, and the verdicts on its claims."""
