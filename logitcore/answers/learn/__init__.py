"""Learn: the lessons on logistic regression and the lasso."""
