"""The lake as a place: its outline and positions, as the tablet and the office both draw them."""
