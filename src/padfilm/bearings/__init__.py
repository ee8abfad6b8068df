"""Each kind of bearing, posed in terms of mesh, flow and heat."""
