"""A plan rendered for people: as charts, console text, files and slides."""
