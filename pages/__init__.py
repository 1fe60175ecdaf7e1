"""The dashboard: one script a page, with `shell`, `drawing` and `views` behind them."""
