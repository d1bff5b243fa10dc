"""The bars that a member may be given, with their weight and the measures by which the search steers."""
