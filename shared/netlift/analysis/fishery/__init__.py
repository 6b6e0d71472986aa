"""From estimates to the fishery: standing crop, ages, survival, exploitation, and a lake over the years."""
