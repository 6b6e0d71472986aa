"""Putting a sheet's records into a survey, once only, and taking them out again."""
