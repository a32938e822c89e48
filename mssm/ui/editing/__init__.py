"""Tables and fields that the user types and pastes into.

Each table in `tables/` declares its columns and parsers, as `Records` or as a `Matrix`. `editors` draws any
of them with the script in `assets/`, which sends typed text to a `ledger`, which has it applied (`applying`).
"""
