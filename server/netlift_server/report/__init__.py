"""The lake report. Its content is described once, as a `Report`, which is then set as a PDF or as a Word file."""
