"""What is kept: expectation suites, Parquet vintages, revisions and reports."""
