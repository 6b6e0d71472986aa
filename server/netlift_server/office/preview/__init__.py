"""The import preview: samples of the columns, a person's answers, and the reading that follows from them."""
