"""A screen for each job. They call logic that runs without Kivy."""
