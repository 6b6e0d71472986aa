"""The Netlift tablet app."""
