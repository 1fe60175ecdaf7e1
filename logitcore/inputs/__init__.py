"""An Archive and a Setup in, a matrix out: which inputs, and which days."""
