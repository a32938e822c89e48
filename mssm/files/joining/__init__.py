"""Which sheet is which table, and the tables joined by name into a scenario."""
