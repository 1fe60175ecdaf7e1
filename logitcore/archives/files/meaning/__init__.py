"""From cells to what they mean: roles, units and times."""
