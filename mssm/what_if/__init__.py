"""Questions put to a plan: what differs from another, which moves help, and how sure it is."""
