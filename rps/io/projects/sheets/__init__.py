"""Project files that are spreadsheets: CSV, TSV and XLSX."""
