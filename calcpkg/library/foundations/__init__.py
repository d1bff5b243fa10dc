"""Functions for footings: the soil's pressure, the forces in the concrete, and the footings of a structure."""
