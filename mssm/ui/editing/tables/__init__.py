"""One declaration for each table that can be edited: its columns, their parsers, and where its rows live."""
