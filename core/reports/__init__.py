"""Reports and hand-over files: what they say, and their HTML."""
