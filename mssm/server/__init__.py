"""The dashboard's server: starting it, finding one that is running, and who gets in."""
