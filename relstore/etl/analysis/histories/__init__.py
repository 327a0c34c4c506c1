"""Private: from the records to what was observed, cut into spells."""
