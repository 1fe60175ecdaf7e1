"""The Forecast page: the week's cards, its chart, and the controls above them."""
