"""An Archive and a Setup in, a table out."""
