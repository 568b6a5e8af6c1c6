"""Immutable Parquet vintages: their files, their order, and their publication."""
