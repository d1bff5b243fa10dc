"""Tables exported by ETABS 9 to 22: their layouts, load cases and signs."""
