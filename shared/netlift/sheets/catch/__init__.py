"""The catch sheet: reading its rows as a season's records, and writing a season back."""
