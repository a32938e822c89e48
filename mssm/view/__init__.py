"""What a plan means: status, ETICs, the line-up, the timeline, and their wording."""
