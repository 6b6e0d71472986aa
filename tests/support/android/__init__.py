"""A stand-in for pyjnius, and for the parts of Android that the app reaches through it."""
