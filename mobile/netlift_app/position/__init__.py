"""Where the boat is. Nothing else in the app depends on knowing."""
