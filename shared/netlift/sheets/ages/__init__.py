"""Sheets of ages."""
