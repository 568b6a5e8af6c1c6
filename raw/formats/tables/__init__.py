"""Rows and columns: delimited text, workbooks and Parquet, in whatever layout they were saved."""
