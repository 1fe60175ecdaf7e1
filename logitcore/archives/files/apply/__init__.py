"""From cells and a plan to an Archive, with an account of what was lost. Nothing here guesses."""
