"""Where the next boreholes are worth most."""
