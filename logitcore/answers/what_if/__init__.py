"""What if: the reasons for one probability, and the effect of a change."""
