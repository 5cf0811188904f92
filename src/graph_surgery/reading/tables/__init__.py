"""Analyse a table's header, columns and rows, whatever its layout."""
