"""Meshes of triangles that follow the ground, the layers and the water table of a section."""
