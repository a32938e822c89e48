"""The choices that are left, as a model for CP-SAT. It loads slowly, so it is imported on first use."""
