"""A plan as files for other people and programs."""
