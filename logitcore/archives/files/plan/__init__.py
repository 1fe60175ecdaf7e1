"""From proposals to one complete plan. Nothing here looks at a cell."""
