"""The methods under the report's rules, one module each."""
