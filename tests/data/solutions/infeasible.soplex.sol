
Dual ray (name, value):
low	                       0.5
high	                      -0.5
All other entries are zero (within 1.0e-16).
