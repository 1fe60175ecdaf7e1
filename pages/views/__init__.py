"""Each page's figures and sentences, under the page's name."""
