"""Numbers in, results out. Nothing here touches a file or a database, or needs SciPy."""
