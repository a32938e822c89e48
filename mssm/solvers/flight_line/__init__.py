"""The methods under the flight-line rules. See `docs/flight-line.md`."""
