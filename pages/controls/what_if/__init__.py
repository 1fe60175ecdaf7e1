"""The controls and figures of the What-if page."""
