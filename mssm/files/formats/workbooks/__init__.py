"""One module for each kind of workbook. All fill a `Builder`, which keeps the limits and the looks."""
