"""What a tab remembers, and work in the background."""
