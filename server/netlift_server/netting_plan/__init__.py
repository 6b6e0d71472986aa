"""Where and when to net: choosing sites, rotating nets through them, and showing the result."""
