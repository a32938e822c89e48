"""The Briefing page: the slides fill the window, and a menu under them takes questions from the room."""
