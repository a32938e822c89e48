"""Bytes in, sheets of cells out, and back: text files and workbooks."""
