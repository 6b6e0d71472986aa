"""A survey's Fish tab: finding fish, changing many together, and typing ages."""
