"""Reading and writing files: boreholes, DXF, CSV and D-Stability."""
