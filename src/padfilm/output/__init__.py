"""Summaries, tables, VTK files, plots and the report."""
