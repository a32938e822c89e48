"""Speed and memory, measured outside the tests. `docs/performance.md` has the current figures."""
