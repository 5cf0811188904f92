"""Labelled graphs in, tables out. Node labels become indices here, and nowhere else."""
