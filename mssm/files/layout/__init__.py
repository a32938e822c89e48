"""Where a table lies on its sheet, and what one cell means."""
