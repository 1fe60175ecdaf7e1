"""The numbers behind the steps of the Learn page."""
