"""The page that says how much netting a target will take."""
