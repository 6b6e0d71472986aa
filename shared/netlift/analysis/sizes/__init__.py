"""The fish of a survey against the published standards of length and weight."""
