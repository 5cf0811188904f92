"""Sweeps over a generator's parameters, the model's options and seeds."""
