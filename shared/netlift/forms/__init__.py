"""Records as people read and edit them. The app and the office draw the same forms."""
