"""The restricted sub-problem, and the two methods that find the front with it."""
