"""Edits that fit how a day is really entered: in any order, from the usual patterns, and with unknowns."""
