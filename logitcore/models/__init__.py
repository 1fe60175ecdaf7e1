"""An Archive and a Setup in, a Model out: inputs, sets, choosing μ, saving."""
