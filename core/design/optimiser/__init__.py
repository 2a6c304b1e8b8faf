"""The search for the measures of least total cost, at a station and along a reach."""
