"""Models in, tables and verdicts out."""
