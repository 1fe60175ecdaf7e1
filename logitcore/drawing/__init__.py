"""How anything is drawn: the palette, charts, the live scene, the dials and their JavaScript."""
