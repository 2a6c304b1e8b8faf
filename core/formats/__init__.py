"""Reading and writing files: boreholes, DXF and CSV."""
