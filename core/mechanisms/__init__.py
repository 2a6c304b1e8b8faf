"""The ways in which an embankment can fail. `results` lists them, and each has a module here."""
