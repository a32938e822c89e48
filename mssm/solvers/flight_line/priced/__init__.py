"""The proof of the TWCT: put a price on each shop's crew time, so that each aircraft can be planned alone."""
