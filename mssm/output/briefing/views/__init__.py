"""One module a view. Each has `slides(facts)`, and gives as many as its topic needs."""
