"""The choices that are left, as a model for CP-SAT. Imported only when needed, since CP-SAT loads slowly."""
