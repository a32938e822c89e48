"""Tables that the user types and pastes into."""
