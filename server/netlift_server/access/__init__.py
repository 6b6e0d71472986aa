"""Who may do what: paired tablets, office accounts, and the guard in front of every route."""
