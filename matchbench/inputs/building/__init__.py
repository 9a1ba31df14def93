"""Edges, coordinates and matrices to checked instances, whatever their source."""
