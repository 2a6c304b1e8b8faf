"""The measures against a slide: how each changes a section, what it costs, and its F and P_F."""
