"""Reading a list of write-ups as it is kept on a real status board."""
