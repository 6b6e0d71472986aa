"""Finding a table in a file as people save it, and reading its headers and cells."""
