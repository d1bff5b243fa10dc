"""Units, literals and number formats. Private."""
