"""Turning files of any shape into the ordinary table. Each row keeps its own file and number, for messages."""
