"""A claim as a Coq theorem. The `.v` files hold the definitions, a checker, and the proof that it is sound."""
