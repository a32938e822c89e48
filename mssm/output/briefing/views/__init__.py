"""The topics of a briefing. Each takes the facts, and gives as many slides as it needs."""
