"""The Netlift server: the sync API and the office."""
