"""The demo: two published surveys, a lake's published history, and a simulated season in progress."""
