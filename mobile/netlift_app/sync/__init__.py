"""The tablet's side of sync. Nothing here imports Kivy."""
