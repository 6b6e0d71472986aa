"""Tallying a lift: one tap a fish. `screen.py` puts the other files' parts together."""
