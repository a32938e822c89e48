"""Starting MSSM with a double click, and carrying it to a Windows computer with no network."""
