"""Keeping the plan true through the shift: the row on the Plan page, and what it opens."""
