"""Reading a lake's outline and station positions from map files."""
