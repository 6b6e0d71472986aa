"""From records to daily tallies, running estimates, checks and the season summary."""
