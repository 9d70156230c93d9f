"""Tables in files: CSV, TSV, xlsx, xls, ods and JSON."""
