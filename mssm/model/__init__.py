"""The parts of a scenario, as plain data that nothing has checked yet."""
