"""One module for each of the user's tables."""
