"""CSV files, workbooks and DataFrames as rows of cells, whatever they hold."""
