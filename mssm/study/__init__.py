"""The report's experiment, run against the true optimum."""
